// An app in two languages, with Angular's service worker.
import { APP_BASE_HREF } from '@angular/common';
import { Component, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { Router, RouterLink, RouterOutlet, type Routes, provideRouter } from '@angular/router';
import { provideServiceWorker } from '@angular/service-worker';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: '<a routerLink="/about" i18n="@@about">About us</a><router-outlet />',
})
class App {}

@Component({ selector: 'app-home', template: '<h1 i18n="@@welcome">Welcome</h1>' })
class Home {}

@Component({ selector: 'app-about', template: '<h1 i18n="@@about">About us</h1>' })
class About {}

@Component({ selector: 'app-echo', template: '<h1>Page at {{ url }}</h1>' })
class Echo {
  url = inject(Router).url;
}

const routes: Routes = [
  { path: '', component: Home },
  { path: 'about', component: About },
  { path: $localize`:@@contactPath:contact`, component: Echo },
  { path: 'old', redirectTo: 'about' },
  { path: '**', component: Echo },
];

// A test sets this in the shell, to stand for a build whose base href is a CDN's address.
// The router then needs the whole origin, since even "/" would be resolved against the CDN.
const hasCdn = 'hasCdn' in window;

bootstrapApplication(App, {
  providers: [
    provideRouter(routes),
    hasCdn
      ? { provide: APP_BASE_HREF, useValue: location.origin }
      : provideServiceWorker('ngsw-worker.js', { registrationStrategy: 'registerImmediately' }),
  ],
});
