// Removes each saved style element when the running app adds it again. The saved one would
// otherwise go on applying after its component has gone.
import { inject, Injectable, NgZone } from '@angular/core';
import { isScullyGenerated, isScullyRunning } from '../protocol';

/** A hash of the text as the app wrote it, which a minifier may have changed since. */
const ATTRIBUTE = 'data-stillpage-style';

@Injectable({ providedIn: 'root' })
export class SavedStyles {
  constructor() {
    inject(NgZone).runOutsideAngular(() => {
      if (isScullyRunning()) watchNewStyles((style, hash) => style.setAttribute(ATTRIBUTE, hash));
      if (isScullyGenerated()) {
        watchNewStyles((_, hash) => document.querySelector(`[${ATTRIBUTE}="${hash}"]`)?.remove());
      }
    });
  }
}

function watchNewStyles(handle: (style: HTMLStyleElement, hash: string) => void): void {
  const observer = new MutationObserver((records) => {
    for (const node of records.flatMap((record) => [...record.addedNodes])) {
      if (node instanceof HTMLStyleElement && node.textContent)
        handle(node, hashOf(node.textContent));
    }
  });
  observer.observe(document.head, { childList: true });
}

/** FNV-1a. */
function hashOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(36);
}
