import { inject, InjectionToken } from '@angular/core';
import { Router, Routes } from '@angular/router';
import { from, map, timer } from 'rxjs';
import { Echo } from './echo';
import { COLOURS, PATHS } from './paths';

const shared: Routes = [
  { path: '', component: Echo },
  { path: 'faq', component: Echo },
];

const INJECTED = new InjectionToken('path', { factory: () => 'injected' });

export const routes: Routes = [
  { path: '', pathMatch: 'full', redirectTo: 'home' },
  { path: 'home', component: Echo },
  { path: PATHS.about, component: Echo },
  ...COLOURS.map((colour) => ({ path: `colours/${colour}`, component: Echo })),
  { path: 'sales', children: shared },
  { path: 'support', children: shared },
  { path: 'named', loadChildren: () => import('./lazy').then((module) => module.named) },
  { path: 'default', loadChildren: () => import('./lazy') },
  {
    path: 'observed',
    loadChildren: () => from(import('./lazy')).pipe(map((module) => module.named)),
  },
  { path: 'array', loadChildren: () => [{ path: inject(INJECTED), component: Echo }] },
  { path: '', loadChildren: () => import('./lazy').then((module) => module.underEmptyParent) },
  { path: 'busy', loadComponent: () => import('./busy') },
  {
    path: 'account',
    component: Echo,
    canActivate: [() => inject(Router).parseUrl('/home?from=a&b')],
  },
  { path: 'locked', component: Echo, canActivate: [() => false] },
  { path: 'patient', component: Echo, canActivate: [() => timer(2000).pipe(map(() => true))] },
  {
    path: 'broken/:how',
    component: Echo,
    resolve: { never: () => Promise.reject(new Error('the resolver gave up')) },
  },
  { matcher: () => null, component: Echo },
  { path: 'side', outlet: 'aside', component: Echo },
  { path: '**', component: Echo },
];
