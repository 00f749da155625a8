import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Summary } from './catalogue';
import { ProductCard } from './product-card';

@Component({
  selector: 'app-home',
  imports: [ProductCard],
  template: `
    <h1>Featured</h1>
    <div class="cards">
      @for (product of featured(); track product.id) {
        <app-product-card [product]="product" />
      }
    </div>
  `,
})
export class HomePage {
  protected readonly featured = toSignal(inject(HttpClient).get<Summary[]>('/api/featured.json'));
}
