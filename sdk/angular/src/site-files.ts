// Reads files of the finished site. It uses `fetch`, so that the app's interceptors do not see them.
import { Location } from '@angular/common';
import { inject, Injectable } from '@angular/core';
import { BehaviorSubject } from 'rxjs';
import { dropEndingSlash } from './paths';
import { isSavedFor } from './protocol';

@Injectable({ providedIn: 'root' })
export class SiteFiles {
  /** How many reads are under way. Angular does not count these among its pending tasks. */
  readonly pending$ = new BehaviorSubject(0);

  private readonly location = inject(Location);
  /** One for each `outputStyle`. The one that worked last comes first. */
  private endings = ['/index.html', '.html'];
  /** State and content may want the same page at the same time. */
  private readonly reads = new Map<string, Promise<string | undefined>>();

  /** Gives undefined for a file that is missing or is not JSON. */
  async json(path: string): Promise<unknown> {
    try {
      return JSON.parse((await this.text(this.address(path))) ?? '');
    } catch {
      return undefined;
    }
  }

  /** The saved page of a route, from this site or from another `origin`. */
  async page(path: string, origin?: string): Promise<Document | undefined> {
    for (const ending of path === '/' ? ['/index.html'] : this.endings) {
      const html = await this.text(this.address(dropEndingSlash(path) + ending, origin));
      const page = new DOMParser().parseFromString(html ?? '', 'text/html');
      if (!isSavedFor(page, path)) continue;
      if (path !== '/') this.endings = [...new Set([ending, ...this.endings])];
      return page;
    }
    return undefined;
  }

  /** Not from `document.baseURI`, which may be a CDN that has only the bundles. */
  private address(path: string, origin = location.origin): string {
    return new URL(this.location.prepareExternalUrl(path), origin).href;
  }

  private text(address: string): Promise<string | undefined> {
    const read = this.reads.get(address) ?? this.read(address);
    this.reads.set(address, read);
    return read;
  }

  private async read(address: string): Promise<string | undefined> {
    this.pending$.next(this.pending$.value + 1);
    const text = await fetch(address)
      .then((response) => (response.ok ? response.text() : undefined))
      .catch(() => undefined);
    this.reads.delete(address);
    this.pending$.next(this.pending$.value - 1);
    return text;
  }
}
