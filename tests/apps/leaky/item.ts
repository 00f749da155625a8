import { inject } from '@angular/core';
import { ActivatedRoute, ActivatedRouteSnapshot } from '@angular/router';

export interface Item {
  id: number;
  isRare: boolean;
}

// Tests choose the rare items by replacing this file in the built app.
export async function loadItem(route: ActivatedRouteSnapshot): Promise<Item> {
  const id = Number(route.params['id']);
  const reply = await fetch('rare.json');
  const rare: number[] = await reply.json();
  return { id, isRare: rare.includes(id) };
}

/** Follows the route, so that a page is right even in a reused component, but for its own leak. */
export function onItem(show: (item: Item) => void) {
  inject(ActivatedRoute).data.subscribe((data) => show(data['item']));
}
