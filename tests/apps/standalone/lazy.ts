import { Routes } from '@angular/router';
import { Echo } from './echo';

export const named: Routes = [{ path: 'one', component: Echo }];

export const underEmptyParent: Routes = [
  { path: 'items', children: [{ path: ':item-id', component: Echo }] },
  { path: 'nested', loadChildren: () => [{ path: 'deeper', loadChildren: async () => named }] },
];

export default [{ path: 'two', component: Echo }] satisfies Routes;
