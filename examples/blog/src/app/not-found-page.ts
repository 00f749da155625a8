import { Component } from '@angular/core';
import { RouterLink } from '@angular/router';

@Component({
  imports: [RouterLink],
  template: `
    <h1>There is no such page</h1>
    <p>The <a routerLink="/">newest posts</a> are all still there.</p>
  `,
})
export class NotFoundPage {}
