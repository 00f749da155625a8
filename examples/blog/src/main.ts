import { provideHttpClient } from '@angular/common/http';
import { importProvidersFrom, provideZoneChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { ScullyLibModule } from '@scullyio/ng-lib';
import { App } from './app/app';
import { ListPage } from './app/list-page';
import { NotFoundPage } from './app/not-found-page';
import { PostPage } from './app/post-page';

bootstrapApplication(App, {
  providers: [
    provideZoneChangeDetection(),
    provideHttpClient(),
    provideRouter([
      { path: '', component: ListPage },
      { path: 'page/:page', component: ListPage },
      { path: 'tags/:tag', component: ListPage },
      { path: 'posts/:slug', component: PostPage },
      { path: '404', component: NotFoundPage },
      { path: '**', component: NotFoundPage },
    ]),
    // Flash prevention waits for the library's signal, in the reader's browser too.
    importProvidersFrom(ScullyLibModule.forRoot({ alwaysMonitor: true, useTransferState: false })),
  ],
}).catch((error: unknown) => console.error(error));
