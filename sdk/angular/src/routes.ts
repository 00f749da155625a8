// The site's route list, with each route's front matter.
import { inject, Injectable } from '@angular/core';
import { BehaviorSubject, combineLatest, map, Observable, shareReplay, switchMap } from 'rxjs';
import { Navigation } from './navigation';
import { pathOfRoute } from './paths';
import { SiteFiles } from './site-files';

export interface ScullyRoute {
  route: string;
  title?: string;
  slugs?: string[];
  published?: boolean;
  slug?: string;
  sourceFile?: string;
  lang?: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Templates use these unchecked.
  [key: string]: any;
}

const isPublished = ({ published }: ScullyRoute) => published !== false;

/** A post and its aliases have the same data. Other routes that do are still different pages. */
const identity = ({ route, ...data }: ScullyRoute) => (data.slugs ? JSON.stringify(data) : route);

function withoutAliases(routes: ScullyRoute[]): ScullyRoute[] {
  const seen = new Set<string>();
  return routes.filter((route) => !seen.has(identity(route)) && seen.add(identity(route)));
}

@Injectable({ providedIn: 'root' })
export class RouteList {
  private readonly files = inject(SiteFiles);
  readonly reload$ = new BehaviorSubject<void>(undefined);

  /** As the build wrote it, aliases included. */
  readonly routes$ = this.reload$.pipe(
    switchMap(() => this.files.json('/assets/scully-routes.json')),
    map((routes): ScullyRoute[] => {
      if (Array.isArray(routes)) return routes;
      console.warn('assets/scully-routes.json could not be read. Run stillpage to write it.');
      return [];
    }),
    shareReplay(1),
  );
}

@Injectable({ providedIn: 'root' })
export class ScullyRoutesService {
  private readonly list = inject(RouteList);
  private readonly navigation = inject(Navigation);

  /** Every route. A post with aliases is listed once, at its own address. */
  readonly allRoutes$ = this.list.routes$.pipe(map(withoutAliases), shareReplay(1));

  /** The routes that are not drafts. */
  readonly available$ = this.allRoutes$.pipe(map((routes) => routes.filter(isPublished)));

  /** The drafts. */
  readonly unPublished$ = this.allRoutes$.pipe(
    map((routes) => routes.filter((route) => !isPublished(route))),
  );

  /** The available routes of at most one segment. */
  readonly topLevel$ = this.available$.pipe(
    map((routes) => routes.filter(({ route }) => !route.includes('/', 1))),
  );

  /**
   * The available route that the app is on, now and after each navigation. On any other page it
   * gives undefined, which the type leaves out so that code written for Scully compiles.
   */
  getCurrent(): Observable<ScullyRoute> {
    return combineLatest([this.list.routes$, this.navigation.path$]).pipe(
      map(([routes, path]) => {
        const here = routes.find((item) => isPublished(item) && pathOfRoute(item.route) === path);
        const own = here?.slugs && routes.find((item) => identity(item) === identity(here));
        return (own ?? here) as ScullyRoute;
      }),
    );
  }

  /** Reads the list again. */
  reload(): void {
    this.list.reload$.next();
  }
}
