import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter } from '@angular/router';
import { provideStillpage } from '@stillpage/angular';
import { App } from './app/app';
import { ListPage } from './app/list-page';
import { NotFoundPage } from './app/not-found-page';
import { PostPage } from './app/post-page';

bootstrapApplication(App, {
  providers: [
    provideRouter([
      { path: '', component: ListPage },
      { path: 'page/:page', component: ListPage },
      { path: 'tags/:tag', component: ListPage },
      { path: 'posts/:slug', component: PostPage },
      { path: '404', component: NotFoundPage },
      { path: '**', component: NotFoundPage },
    ]),
    provideStillpage(),
  ],
}).catch((error: unknown) => console.error(error));
