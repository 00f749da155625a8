// Tells the app when it is idle, and lets it tell stillpage when a page is ready.
import { ApplicationInitStatus, inject, Injectable, Injector, NgZone } from '@angular/core';
import {
  BehaviorSubject,
  distinctUntilChanged,
  filter,
  firstValueFrom,
  Observable,
  shareReplay,
} from 'rxjs';
import { CONFIG } from './config';
import { Navigation } from './navigation';
import { announce, globals, hasFlashPlugin, isScullyRunning } from './protocol';
import { Idleness } from './start/idleness';

const TIMEOUT_MS = 30_000;

@Injectable({ providedIn: 'root' })
export class IdleMonitorService {
  private readonly config = inject(CONFIG);
  private readonly injector = inject(Injector);
  private readonly zone = inject(NgZone);
  private readonly isManual = !!(this.config.manualIdle || globals['ScullyIO-exposed']?.manualIdle);
  private readonly manual$ = new BehaviorSubject(false);
  private readonly state$ = (this.isManual ? this.manual$ : inject(Idleness).watch()).pipe(
    distinctUntilChanged(),
    shareReplay(1),
  );

  /** False from the start of each navigation, and true when the app has finished with it. */
  readonly idle$ = new Observable<boolean>((subscriber) =>
    this.state$.subscribe((isIdle) => this.zone.run(() => subscriber.next(isIdle))),
  );

  constructor() {
    inject(Navigation).status$.subscribe((status) => {
      if (status === 'moving') this.manual$.next(false);
    });
    // stillpage sees more of what is pending than Angular does. So unless the app asks to decide,
    // no event is fired that would make it wait, or stop waiting.
    const isMonitored = !isScullyRunning() && (this.config.alwaysMonitor || hasFlashPlugin());
    if (this.isManual || (isMonitored && this.config.alwaysMonitor)) announce('AngularInitialized');
    if (isMonitored && !this.isManual) this.announceIdleness();
  }

  /** Says that the page is ready, which ends the wait while it is being rendered. */
  async fireManualMyAppReadyEvent(): Promise<boolean> {
    this.manual$.next(true);
    return announce('AngularReady');
  }

  /** Resolves when the app is idle. An initialiser would wait for ever, so it gets false at once. */
  async init(): Promise<boolean> {
    if (!this.injector.get(ApplicationInitStatus).done) return false;
    return firstValueFrom(this.idle$.pipe(filter(Boolean)));
  }

  /** @deprecated There is no fixed wait to set. A page's limit is `timeoutMs` in the config. */
  setPupeteerTimeoutValue(milliseconds: number): void {
    void milliseconds;
  }

  private announceIdleness(): void {
    let timeout: number | undefined;
    this.state$.subscribe((isIdle) =>
      this.zone.runOutsideAngular(() => {
        clearTimeout(timeout);
        if (isIdle) announce('AngularReady');
        else timeout = setTimeout(() => announce('AngularTimeout'), TIMEOUT_MS);
      }),
    );
  }
}
