import { provideHttpClient, withFetch } from '@angular/common/http';
import { ApplicationConfig } from '@angular/core';
import { provideRouter, Routes } from '@angular/router';
import { HomePage } from './home-page';
import { ProductPage, resolveProduct } from './product-page';

export const routes: Routes = [
  { path: '', component: HomePage, title: 'Shop' },
  { path: 'products/:id', component: ProductPage, resolve: { product: resolveProduct } },
  {
    path: 'about',
    loadComponent: () => import('./about-page').then((module) => module.AboutPage),
    title: 'About the shop',
  },
];

export const appConfig: ApplicationConfig = {
  providers: [provideRouter(routes), provideHttpClient(withFetch())],
};
