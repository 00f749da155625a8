import { CurrencyPipe, DatePipe, DecimalPipe, TitleCasePipe, UpperCasePipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, computed, effect, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Meta, Title } from '@angular/platform-browser';
import { ActivatedRoute, ResolveFn } from '@angular/router';
import { Product } from './catalogue';
import { ProductCard } from './product-card';
import { StockBadge } from './stock-badge';

export const resolveProduct: ResolveFn<Product> = (route) =>
  inject(HttpClient).get<Product>(`/api/products/${route.paramMap.get('id')}.json`);

@Component({
  selector: 'app-product',
  imports: [
    CurrencyPipe,
    DatePipe,
    DecimalPipe,
    TitleCasePipe,
    UpperCasePipe,
    ProductCard,
    StockBadge,
  ],
  templateUrl: './product-page.html',
})
export class ProductPage {
  private readonly data = toSignal(inject(ActivatedRoute).data, { requireSync: true });
  protected readonly product = computed<Product>(() => this.data()['product']);

  constructor() {
    const title = inject(Title);
    const meta = inject(Meta);
    effect(() => {
      const { name, description } = this.product();
      title.setTitle(`${name} | Shop`);
      meta.updateTag({ name: 'description', content: description });
      meta.updateTag({ property: 'og:title', content: name });
    });
  }
}
