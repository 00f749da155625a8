import { Component } from '@angular/core';
import { RouterLink, RouterOutlet } from '@angular/router';

@Component({
  selector: 'app-root',
  imports: [RouterLink, RouterOutlet],
  template: `
    <header>
      <a routerLink="/"><strong>Shop</strong></a>
      <a routerLink="/about">About</a>
    </header>
    <main><router-outlet /></main>
    <footer>Everything here is made up, and nothing is for sale.</footer>
  `,
})
export class App {}
