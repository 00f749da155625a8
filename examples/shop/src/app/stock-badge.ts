import { Component, input } from '@angular/core';

@Component({
  selector: 'app-stock-badge',
  template: `
    @if (stock() > 0) {
      <span class="in-stock">{{ stock() }} in stock</span>
    } @else {
      <span class="sold-out">Sold out</span>
    }
  `,
})
export class StockBadge {
  readonly stock = input.required<number>();
}
