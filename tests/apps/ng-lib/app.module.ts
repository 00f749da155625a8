// The app's root and routes. It is an NgModule, since Scully's route scanner reads nothing else.
import { Component, NgModule, provideZoneChangeDetection } from '@angular/core';
import { BrowserModule } from '@angular/platform-browser';
import { RouterModule, Routes } from '@angular/router';
import { isScullyGenerated, ScullyLibModule } from '@scullyio/ng-lib';
import { Home } from './home';
import { Note } from './note';
import { Post } from './post';
import { Slow } from './slow';

@Component({
  selector: 'app-root',
  standalone: false,
  template: `
    <nav>
      <a routerLink="/">Home</a>
      <a routerLink="/notes/1">Note 1</a>
      <a routerLink="/notes/2">Note 2</a>
      <a routerLink="/old-note">Moved note</a>
      <a routerLink="/old-post">Moved post</a>
    </nav>
    <main><router-outlet></router-outlet></main>
    <footer>{{ isVisited ? 'started' : 'saved' }}</footer>
  `,
})
export class App {
  protected readonly isVisited = isScullyGenerated();
}

const routes: Routes = [
  { path: '', component: Home },
  { path: 'notes/:id', component: Note },
  { path: 'blog/:slug', component: Post },
  { path: 'pages/:name', component: Post },
  { path: 'slow/:name', component: Slow },
  { path: 'old-note', redirectTo: 'notes/2' },
  { path: 'old-post', redirectTo: 'blog/second' },
];

@NgModule({
  declarations: [App],
  imports: [
    BrowserModule,
    RouterModule.forRoot(routes),
    // A test sets this global in the shell, which saves a second build of the app.
    ScullyLibModule.forRoot({ manualIdle: 'manualIdle' in window }),
  ],
  providers: [provideZoneChangeDetection()],
  bootstrap: [App],
})
export class AppModule {}
