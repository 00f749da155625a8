// Named values that the build saves with a page, for the app to use in a visitor's browser.
import { inject, Injectable } from '@angular/core';
import {
  dematerialize,
  distinctUntilChanged,
  map,
  materialize,
  Observable,
  switchMap,
  take,
  tap,
} from 'rxjs';
import { completionKey } from './format';
import { PageState, Store } from './store';

const valuesOf = <T>(page: PageState, name: string) =>
  page.set$.pipe(
    map(() => page.get(name) as T),
    distinctUntilChanged(),
  );

@Injectable({ providedIn: 'root' })
export class TransferStateService {
  private readonly store = inject(Store);

  /**
   * Gives what `source` last gave while this page was rendered, or else subscribes to it.
   * It completes if `source` did. Otherwise it goes on with each page that the app moves to.
   */
  useScullyTransferState<T>(name: string, source: Observable<T>): Observable<T> {
    const recorded = source.pipe(
      tap({
        next: (value) => this.store.set(name, value),
        complete: () => this.store.record(completionKey(name), true),
      }),
    );
    const replayed = (page: PageState) =>
      valuesOf<T>(page, name).pipe(take(page.wasSaved(completionKey(name)) ? 1 : Infinity));

    return this.store.pages$.pipe(
      map((page) => (page.wasSaved(name) ? page : undefined)),
      // One subscription to the source lasts through all the pages that lack the value.
      distinctUntilChanged(),
      // As a notification, the inner end also ends the whole, although more pages may come.
      switchMap((page) => (page ? replayed(page) : recorded).pipe(materialize())),
      dematerialize(),
    );
  }

  /** The value on this page, or undefined, and then each change. It never completes. */
  getState<T>(name: string): Observable<T> {
    return this.store.pages$.pipe(switchMap((page) => valuesOf<T>(page, name)));
  }

  /** While rendering, the value is saved as JSON, as it is at this moment. */
  setState<T>(name: string, value: T): void {
    this.store.set(name, value);
  }

  /** After a navigation, this is false for a saved value until the page's state has been read. */
  stateHasKey(name: string): boolean {
    return this.store.present().has(name);
  }

  /** As `stateHasKey`, but false for null and undefined. */
  stateKeyHasValue(name: string): boolean {
    return (this.store.present().get(name) ?? null) !== null;
  }

  /** Overrides `useTransferState: false`. */
  startMonitoring(): void {
    this.store.isOn = true;
  }
}
