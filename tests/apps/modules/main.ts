import { HttpClient, provideHttpClient } from '@angular/common/http';
import { Component, inject, NgModule, provideZoneChangeDetection } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
import { RouterModule } from '@angular/router';

@Component({ selector: 'app-root', standalone: false, template: '<router-outlet />' })
export class App {}

// Plain fields, so only Zone.js can bring them to the page.
@Component({
  selector: 'app-home',
  standalone: false,
  template: `
    <h1>{{ text }}</h1>
    <p>{{ later }}</p>
    <a routerLink="/admin/users">Users</a>
    @defer (on viewport) {
      <p>Seen</p>
    } @placeholder {
      <p>Not yet seen</p>
    }
  `,
})
export class Home {
  protected text = '';
  protected later = '';

  constructor() {
    inject(HttpClient)
      .get<{ text: string }>('greeting.json')
      .subscribe(({ text }) => {
        this.text = text;
        setTimeout(() => (this.later = 'after a timer'), 400);
      });
  }
}

@NgModule({
  declarations: [App, Home],
  imports: [
    BrowserModule,
    RouterModule.forRoot([
      { path: '', component: Home },
      { path: 'admin', loadChildren: () => import('./admin').then((module) => module.AdminModule) },
      { path: 'library', loadChildren: () => import('./library') },
      { path: 'old', redirectTo: 'admin/users' },
      // Only on request, since a parameter with no config is a warning.
      ...('withCopies' in window ? [{ path: 'copies/:id', component: Home }] : []),
    ]),
  ],
  providers: [provideZoneChangeDetection(), provideHttpClient()],
  bootstrap: [App],
})
export class AppModule {}

platformBrowser()
  .bootstrapModule(AppModule)
  .catch((error) => console.error(error));
