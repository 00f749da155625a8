import { Component, computed, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Byline } from './byline';
import { Site } from './site';

@Component({
  imports: [Byline, RouterLink],
  template: `
    @if (site.current(); as list) {
      <h1>{{ list.tag ? 'Posts about ' + list.tag : 'On pages that are ready before you ask' }}</h1>
      @for (post of posts(); track post.route) {
        <section class="card">
          <h2>
            <a [routerLink]="post.route">{{ post.title }}</a>
          </h2>
          <p>{{ post.description }}</p>
          <app-byline [post]="post" />
        </section>
      }
      <nav class="pages">
        @if (list.previous) {
          <a rel="prev" [routerLink]="list.previous">← Newer</a>
        }
        @if (list.next) {
          <a rel="next" [routerLink]="list.next">Older →</a>
        }
      </nav>
    }
  `,
})
export class ListPage {
  protected readonly site = inject(Site);
  protected readonly posts = computed(() =>
    (this.site.current()?.posts ?? []).flatMap((path) => this.site.find(path) ?? []),
  );
}
