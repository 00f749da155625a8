// The host joins the scripts in this folder into the body of one function, with these parameters.
// They share its scope, and it runs in the page's own realm.

declare const job: Job;
declare const link: Link;

declare const navigation: EventTarget;

interface NavigateEvent extends Event {
  destination: { url: string; sameDocument: boolean };
  downloadRequest: string | null;
}

/** The parts of Angular's router that the agent reads. Production builds keep these names. */
interface NgRouter {
  config: NgRoute[];
  events: { subscribe(listener: (event: Record<string, unknown>) => void): unknown };
  location?: { prepareExternalUrl(path: string): string };
  configLoader?: NgLoader;
  ngModule?: { injector: unknown };
  navigationTransitions?: { configLoader: NgLoader; environmentInjector: unknown };
}

interface NgLoader {
  loadChildren?(injector: unknown, route: NgRoute): NgAsync<NgLoaded>;
  load?(injector: unknown, route: NgRoute): NgAsync<NgLoaded>;
}

type NgAsync<T> =
  | PromiseLike<T>
  | { subscribe(next: (value: T) => void, error: (error: unknown) => void): unknown };

interface NgLoaded {
  routes: NgRoute[];
  injector?: unknown;
  module?: { injector: unknown };
}

interface NgRoute {
  path?: string;
  outlet?: string;
  matcher?: unknown;
  redirectTo?: unknown;
  component?: unknown;
  loadComponent?: unknown;
  loadChildren?: unknown;
  children?: NgRoute[];
  providers?: unknown[];
  _injector?: unknown;
}

/** A function of the browser's or the app's, whose arguments are only passed along. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Foreign = (this: any, ...parameters: any[]) => any;
