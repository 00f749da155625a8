// Shows a page's content, under the title that the routes service has for it.
import { AsyncPipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { ScullyContentModule, ScullyRoutesService } from '@scullyio/ng-lib';

@Component({
  selector: 'app-post',
  imports: [AsyncPipe, ScullyContentModule],
  template: `
    <h1>{{ (current | async)?.title }}</h1>
    <article><scully-content></scully-content></article>
  `,
  // It applies only to content that has this component's scope attribute.
  styles: 'p { text-transform: uppercase; }',
})
export class Post {
  protected readonly current = inject(ScullyRoutesService).getCurrent();
}
