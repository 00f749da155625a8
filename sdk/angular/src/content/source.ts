// Finds the content of a page: in the document that the app started in, or in its saved file.
import { inject, Injectable, isDevMode } from '@angular/core';
import { CONFIG } from '../config';
import { globals, isSavedFor, isScullyGenerated } from '../protocol';
import { SiteFiles } from '../site-files';

export const BEGIN = 'scullyContent-begin';
export const END = 'scullyContent-end';
/** Spelled so that this code does not itself hold a marker. */
const MARKERS = /<!-{2}scullyContent-(?:begin|end)-{2}>/;

export interface Content {
  html: string;
  /** The attribute that gave its elements the styles of their component, or nothing. */
  cssId: string;
}

export const scopeOf = (element: Element): string =>
  element.getAttributeNames().find((name) => name.startsWith('_ngcontent')) ?? '';

@Injectable({ providedIn: 'root' })
export class ContentSource {
  private readonly files = inject(SiteFiles);
  private readonly preview = inject(CONFIG).baseURIForScullyContent ?? 'http://localhost:1668';

  /** The content of the document that the app started in, if that is this page. */
  atHand(path: string): Content | undefined {
    return isSavedFor(document, path) ? globals.scullyContent : undefined;
  }

  async fetch(path: string): Promise<Content | undefined> {
    let page = await this.files.page(path);
    if (isDevMode() && !isScullyGenerated()) page ??= await this.files.page(path, this.preview);
    const anchor = page?.querySelector('scully-content');
    const html = anchor?.parentElement?.innerHTML.split(MARKERS)[1];
    return anchor && html !== undefined ? { html, cssId: scopeOf(anchor) } : undefined;
  }
}
