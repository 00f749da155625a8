// The same app as a module, before `ng add` has added the library's provider.
import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { Component, NgModule } from '@angular/core';
import { BrowserModule } from '@angular/platform-browser';
import { RouterModule } from '@angular/router';
import { Frame } from './frame';
import { replay, signIn } from './http';
import { routes } from './routes';

@Component({ selector: 'app-root', standalone: false, template: '<app-frame />' })
export class Root {}

@NgModule({
  declarations: [Root],
  imports: [
    BrowserModule,
    Frame,
    RouterModule.forRoot(routes, { scrollPositionRestoration: 'enabled' }),
  ],
  providers: [replay, provideHttpClient(withInterceptors([signIn]))],
  bootstrap: [Root],
})
export class AppModule {}
