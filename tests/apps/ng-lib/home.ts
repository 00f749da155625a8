// Shows the lists of the routes service.
import { AsyncPipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { ScullyRoutesService } from '@scullyio/ng-lib';
import { map } from 'rxjs';

@Component({
  selector: 'app-home',
  imports: [AsyncPipe],
  template: `
    <h1>Home</h1>
    @for (post of posts | async; track post.route) {
      <p>{{ post.title }} at {{ post.route }}</p>
    }
    @for (draft of routes.unPublished$ | async; track draft.route) {
      <p>Draft: {{ draft.title }}</p>
    }
  `,
})
export class Home {
  protected readonly routes = inject(ScullyRoutesService);
  protected readonly posts = this.routes.available$.pipe(
    map((all) => all.filter(({ route }) => route.startsWith('/blog/'))),
  );
}
