import { CurrencyPipe, TitleCasePipe } from '@angular/common';
import { Component, input } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Summary } from './catalogue';

@Component({
  selector: 'app-product-card',
  imports: [CurrencyPipe, RouterLink, TitleCasePipe],
  template: `
    <a [routerLink]="['/products', product().id]">{{ product().name | titlecase }}</a>
    <p>From {{ product().price | currency: 'EUR' }}</p>
  `,
  styles: `
    :host {
      display: block;
      padding: 1rem;
      border: 1px solid #ddd;
      border-radius: 0.5rem;
    }
    p {
      margin: 0;
    }
  `,
})
export class ProductCard {
  readonly product = input.required<Summary>();
}
