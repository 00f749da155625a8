// Keeps the reader's place, which is the scroll positions and the focus, through the app's start.
import { inject, Injectable } from '@angular/core';
import { Router, Scroll } from '@angular/router';
import { filter, take } from 'rxjs';
import { isScullyGenerated } from '../protocol';

/** Returns a function that puts the window back where it is now. */
function noteWindowScroll(): () => void {
  const [left, top] = [scrollX, scrollY];
  return () => scrollTo({ left, top, behavior: 'instant' });
}

/** Returns a function that gives the reader the same place in `live` as they have in `saved`. */
export function notePlace(saved: Element, live: Element): () => void {
  const twinOf = (element: Element): Element | undefined => {
    const parent = element.parentElement;
    if (element === saved || !parent) return live;
    const alike = (children: Iterable<Element> = []) =>
      [...children].filter(({ tagName }) => tagName === element.tagName);
    return alike(twinOf(parent)?.children)[alike(parent.children).indexOf(element)];
  };
  const panes = [saved, ...saved.querySelectorAll('*')]
    .filter((element) => element.scrollTop || element.scrollLeft)
    .map((element) => ({
      twin: twinOf(element),
      left: element.scrollLeft,
      top: element.scrollTop,
    }));
  const { activeElement } = document;
  const focused = activeElement && saved.contains(activeElement) && twinOf(activeElement);
  const restoreWindow = noteWindowScroll();

  return () => {
    for (const { twin, left, top } of panes) twin?.scrollTo({ left, top, behavior: 'instant' });
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    restoreWindow();
  };
}

/** With `scrollPositionRestoration`, the router takes the first navigation for a new page. */
@Injectable({ providedIn: 'root' })
export class FirstScroll {
  constructor() {
    if (!isScullyGenerated()) return;
    inject(Router)
      .events.pipe(
        filter((event) => event instanceof Scroll),
        take(1),
      )
      .subscribe(() => {
        // The router scrolls after it has told the app, and so before this microtask.
        if (scrollX || scrollY) queueMicrotask(noteWindowScroll());
      });
  }
}
