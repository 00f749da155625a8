import { Component } from '@angular/core';
import { RouterLink, RouterOutlet } from '@angular/router';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: `
    <header>
      <a class="brand" routerLink="/">Still Notes</a>
      <a href="feed.atom">Feed</a>
    </header>
    <main><router-outlet /></main>
    <footer>An example site, made with Angular and stillpage.</footer>
  `,
})
export class App {}
