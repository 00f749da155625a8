// Follows the router, to say which page the app is on or on its way to.
import { Location } from '@angular/common';
import { inject, Injectable } from '@angular/core';
import {
  NavigationCancel,
  NavigationCancellationCode,
  NavigationEnd,
  NavigationError,
  NavigationSkipped,
  NavigationStart,
  Router,
  RoutesRecognized,
} from '@angular/router';
import { BehaviorSubject, defer, distinctUntilChanged, filter, map, startWith } from 'rxjs';
import { pathOfUrl } from './paths';

@Injectable({ providedIn: 'root' })
export class Navigation {
  private arrivedAt = pathOfUrl(inject(Location).path());

  /** During a navigation this is its goal, whose data the guards and resolvers need. */
  path = this.arrivedAt;

  /** How many navigations have succeeded, the app's start included. */
  arrivals = 0;

  readonly status$ = new BehaviorSubject<'moving' | 'still' | 'failed'>('still');

  /** `path`, and then each other page on which a navigation ends. */
  readonly path$ = defer(() =>
    this.status$.pipe(
      filter((status) => status !== 'moving'),
      map(() => this.path),
      startWith(this.path),
      distinctUntilChanged(),
    ),
  );

  constructor() {
    inject(Router).events.subscribe((event) => {
      if (event instanceof NavigationStart) {
        this.path = pathOfUrl(event.url);
        this.status$.next('moving');
      } else if (event instanceof RoutesRecognized) {
        this.path = pathOfUrl(event.urlAfterRedirects);
      } else if (event instanceof NavigationEnd) {
        this.arrivals++;
        this.stop(pathOfUrl(event.urlAfterRedirects), 'still');
      } else if (event instanceof NavigationError) {
        this.stop(this.arrivedAt, 'failed');
      } else if (event instanceof NavigationSkipped || isLastCancel(event)) {
        this.stop(this.arrivedAt, 'still');
      }
    });
  }

  private stop(path: string, status: 'still' | 'failed'): void {
    this.path = this.arrivedAt = path;
    this.status$.next(status);
  }
}

/** After the other kinds, the router goes on with a new navigation. */
const isLastCancel = (event: unknown) =>
  event instanceof NavigationCancel &&
  event.code !== NavigationCancellationCode.Redirect &&
  event.code !== NavigationCancellationCode.SupersededByNewNavigation;
