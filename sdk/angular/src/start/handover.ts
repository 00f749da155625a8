// Keeps the saved page on show while the app starts out of sight, and then swaps the two.
// Angular empties its root element as it starts, long before routes and data fill it again.
import { inject, Injectable } from '@angular/core';
import { filter, Observable, take } from 'rxjs';
import { Navigation } from '../navigation';
import { hasFlashPlugin, isScullyGenerated } from '../protocol';
import { Idleness } from './idleness';
import { notePlace } from './place';

/** Marks, in a saved page, the elements that the app starts in. */
export const ROOT_ATTRIBUTE = 'data-stillpage-root';

@Injectable({ providedIn: 'root' })
export class Handover {
  constructor() {
    if (!isScullyGenerated() || hasFlashPlugin()) return;
    const savedRoots = document.querySelectorAll<HTMLElement>(`body [${ROOT_ATTRIBUTE}]`);
    const { status$ } = inject(Navigation);
    for (const saved of savedRoots) {
      const { live, reveal } = addHiddenTwin(saved);
      inject(Idleness)
        .watch(caughtUp(live, saved))
        .pipe(
          // If a lazy chunk does not load, the saved page is of more use than an empty outlet.
          filter((isIdle) => isIdle && status$.value !== 'failed'),
          take(1),
        )
        .subscribe(() => {
          // An app that was handed its element has started in the saved one.
          if (!live.hasAttribute('ng-version')) return live.remove();
          const restorePlace = notePlace(saved, live);
          saved.remove();
          reveal();
          restorePlace();
        });
    }
  }
}

/**
 * Angular starts in the first element that matches, so the saved one stays as it is. The twin
 * lies over it and has a layout, which components measure and viewport triggers need.
 */
function addHiddenTwin(saved: HTMLElement): { live: HTMLElement; reveal: () => void } {
  const live = saved.cloneNode() as HTMLElement;
  const hiding = {
    position: 'absolute',
    'box-sizing': 'border-box',
    width: `${saved.getBoundingClientRect().width}px`,
    opacity: '0',
    // Or else the browser scrolls to follow what moves in it.
    'overflow-anchor': 'none',
    // Beneath the saved page, so that even children with `pointer-events` of their own get none.
    'z-index': '-1',
    'pointer-events': 'none',
  };
  for (const [name, value] of Object.entries(hiding)) {
    live.style.setProperty(name, value, 'important');
  }
  live.removeAttribute('ng-version');
  live.setAttribute('aria-hidden', 'true');
  saved.before(live);

  const reveal = () => {
    for (const name of Object.keys(hiding)) {
      live.style.setProperty(name, saved.style.getPropertyValue(name));
    }
    live.removeAttribute('aria-hidden');
  };
  return { live, reveal };
}

/** Emits when the app shows as much text as the saved page. */
function caughtUp(live: Element, saved: Element): Observable<void> {
  return new Observable((subscriber) => {
    const wanted = textLength(saved);
    const check = () => {
      if (wanted > 0 && textLength(live) >= wanted) subscriber.next();
    };
    const observer = new MutationObserver(check);
    observer.observe(live, { subtree: true, childList: true, characterData: true });
    check();
    return () => observer.disconnect();
  });
}

/** Without scripts, styles and white space, which plugins add and remove. */
function textLength(root: Element): number {
  const lengthOf = (node: Node) => (node.textContent ?? '').replace(/\s/g, '').length;
  const code = [...root.querySelectorAll('script, style')];
  return code.reduce((length, element) => length - lengthOf(element), lengthOf(root));
}
