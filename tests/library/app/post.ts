// A content file under its title.
import { AsyncPipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { ScullyContentComponent, ScullyRoutesService } from '@stillpage/angular';
import { map } from 'rxjs';

@Component({
  selector: 'app-post',
  standalone: true,
  imports: [AsyncPipe, ScullyContentComponent],
  template: `
    <h1>{{ (current | async)?.title }} at {{ (current | async)?.route }}</h1>
    <article><scully-content /></article>
    <aside>{{ posts | async }}</aside>
  `,
  styles: 'em { text-transform: uppercase; }',
})
export class Post {
  private readonly routes = inject(ScullyRoutesService);
  protected readonly current = this.routes.getCurrent();
  protected readonly posts = this.routes.available$.pipe(
    map((routes) => routes.flatMap(({ route, sourceFile }) => (sourceFile ? route : [])).sort()),
  );
}
