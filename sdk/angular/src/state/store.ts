// Finds the state of the page that the app is on: in the document, in data.json, or nowhere.
import { inject, Injectable, isDevMode } from '@angular/core';
import { BehaviorSubject, filter, map, Observable, switchMap, take } from 'rxjs';
import { CONFIG } from '../config';
import { Navigation } from '../navigation';
import { dropEndingSlash } from '../paths';
import {
  globals,
  isSavedFor,
  isScullyGenerated,
  isScullyRunning,
  STATE_SCRIPT_ID,
} from '../protocol';
import { SiteFiles } from '../site-files';
import { decodeEntries, Entries, entriesOf } from './format';
import { Recorder } from './recorder';

/** Enough for going back and forth, without a long visit keeping every page that it has seen. */
const KEPT_PAGES = 16;

export class PageState {
  /** What the build saved. Undefined while that is being read. */
  readonly saved$ = new BehaviorSubject<Entries | undefined>(undefined);
  /** What the app has set since, which takes precedence. */
  readonly set$ = new BehaviorSubject(new Map<string, unknown>());

  readonly loaded$: Observable<PageState> = this.saved$.pipe(
    filter(Boolean),
    take(1),
    map(() => this),
  );

  constructor(saved: Entries | Promise<Entries>) {
    if ('then' in saved) void saved.then((entries) => this.saved$.next(entries));
    else this.saved$.next(saved);
  }

  wasSaved(key: string): boolean {
    return this.saved$.value?.has(key) ?? false;
  }

  has(key: string): boolean {
    return this.set$.value.has(key) || this.wasSaved(key);
  }

  get(key: string): unknown {
    return (this.set$.value.has(key) ? this.set$.value : this.saved$.value)?.get(key);
  }
}

const stateIn = (page: Document | undefined) =>
  decodeEntries(page?.getElementById(STATE_SCRIPT_ID)?.textContent);

@Injectable({ providedIn: 'root' })
export class Store {
  isOn = inject(CONFIG).useTransferState ?? true;

  private readonly navigation = inject(Navigation);
  private readonly files = inject(SiteFiles);
  private readonly recorder = inject(Recorder);
  private readonly pages = new Map<string, PageState>();
  /** Serves every route where there are no saved pages to read. */
  private readonly unsaved = new PageState(new Map());

  /** The state of the present page, once it has been read, and then that of each later page. */
  readonly pages$ = this.navigation.path$.pipe(switchMap(() => this.present().loaded$));

  constructor() {
    const seeds = isScullyRunning() ? globals['ScullyIO-exposed']?.transferState : undefined;
    for (const [key, value] of entriesOf(seeds)) this.set(key, value);
  }

  present(): PageState {
    if (this.isOn) this.recorder.noteUse();
    // A production build in a page that is not generated is the shell, standing in for any route.
    const isDeployed = isScullyGenerated() || !(isScullyRunning() || isDevMode());
    if (!this.isOn || !isDeployed) return this.unsaved;

    const { path } = this.navigation;
    const page = this.pages.get(path) ?? new PageState(this.read(path));
    this.pages.delete(path);
    this.pages.set(path, page);
    for (const old of [...this.pages.keys()].slice(0, -KEPT_PAGES)) this.pages.delete(old);
    return page;
  }

  set(key: string, value: unknown): void {
    this.record(key, value);
    const { set$ } = this.present();
    set$.next(set$.value.set(key, value));
  }

  /** Saves a value for visitors, without showing it to the app that is running now. */
  record(key: string, value: unknown): void {
    if (this.isOn) this.recorder.record(key, value);
  }

  private read(path: string): Entries | Promise<Entries> {
    return isScullyGenerated() && isSavedFor(document, path) ? stateIn(document) : this.fetch(path);
  }

  private async fetch(path: string): Promise<Entries> {
    if (!globals['ScullyIO-injected']?.inlineStateOnly) {
      const json = await this.files.json(`${dropEndingSlash(path)}/data.json`);
      // The shell is not told whether the state is only in the pages.
      if (json || isScullyGenerated()) return entriesOf(json);
    }
    return stateIn(await this.files.page(path));
  }
}
