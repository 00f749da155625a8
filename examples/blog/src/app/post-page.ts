import { Component, inject } from '@angular/core';
import { ScullyContentComponent } from '@stillpage/angular';
import { Byline } from './byline';
import { Site } from './site';

@Component({
  imports: [Byline, ScullyContentComponent],
  template: `
    @if (site.current(); as post) {
      <h1>{{ post.title }}</h1>
      <app-byline [post]="post" />
    }
    <article><scully-content /></article>
  `,
  // The content carries this component's scope, so these apply to it.
  styles: `
    blockquote {
      margin-inline: 0;
      padding-left: 1.25rem;
      border-left: 3px solid var(--accent);
      color: var(--quiet);
    }
  `,
})
export class PostPage {
  protected readonly site = inject(Site);
}
