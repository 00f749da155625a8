// Says when the app has finished with a page, with or without Zone.js.
import {
  ApplicationInitStatus,
  ApplicationRef,
  inject,
  Injectable,
  Injector,
  NgZone,
} from '@angular/core';
import {
  combineLatest,
  defer,
  distinctUntilChanged,
  filter,
  map,
  merge,
  NEVER,
  Observable,
  of,
  startWith,
  switchMap,
  take,
  timer,
} from 'rxjs';
import { Navigation } from '../navigation';
import { SiteFiles } from '../site-files';

/** Under Zone.js one interval keeps an app unstable for good, and so does a long poll anywhere. */
const PATIENCE_MS = 5000;

/** Lets `@defer` blocks begin to load, whose triggers come with a layout or with idle time. */
const nextLull$ = new Observable<void>((subscriber) => {
  const whenIdle = globalThis.requestIdleCallback ?? setTimeout;
  const frame = requestAnimationFrame(() => whenIdle(() => subscriber.next()));
  return () => cancelAnimationFrame(frame);
});

@Injectable({ providedIn: 'root' })
export class Idleness {
  private readonly injector = inject(Injector);
  private readonly zone = inject(NgZone);
  private readonly status$ = inject(Navigation).status$;
  private readonly pending$ = inject(SiteFiles).pending$;

  /**
   * False during each navigation and read of the site's files, and true once the app is stable
   * after it. `proof$` can say sooner that the page is complete.
   */
  watch(proof$: Observable<unknown> = NEVER): Observable<boolean> {
    const stable$ = defer(() => this.injector.get(ApplicationRef).isStable).pipe(
      switchMap((isStable) => (isStable ? this.outsideZone(nextLull$) : NEVER)),
    );
    const finished$ = this.outsideZone(merge(proof$, stable$, timer(PATIENCE_MS))).pipe(
      take(1),
      map(() => true),
    );
    return defer(() => this.isInitialised()).pipe(
      filter(Boolean),
      switchMap(() => combineLatest([this.status$, this.pending$])),
      map(([status, pending]) => status === 'moving' || pending > 0),
      distinctUntilChanged(),
      switchMap((isBusy) => (isBusy ? of(false) : finished$)),
      startWith(false),
      distinctUntilChanged(),
    );
  }

  /** Asks a moment later, since an initialiser may be what is creating this service. */
  private async isInitialised(): Promise<boolean> {
    await Promise.resolve();
    return this.injector.get(ApplicationInitStatus).donePromise.then(
      () => true,
      () => false,
    );
  }

  /** A timer inside the zone would itself keep the app unstable. */
  private outsideZone<T>(source: Observable<T>): Observable<T> {
    return new Observable((subscriber) =>
      this.zone.runOutsideAngular(() => source.subscribe(subscriber)),
    );
  }
}
