// Records HttpClient's GET replies while a page is rendered, and answers with them for visitors.
import {
  HttpBackend,
  HttpEvent,
  HttpEventType,
  HttpHeaders,
  HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import {
  ENVIRONMENT_INITIALIZER,
  EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
} from '@angular/core';
import { asapScheduler, defer, Observable, scheduled, switchMap, tap } from 'rxjs';
import { Navigation } from '../navigation';
import { isScullyRunning } from '../protocol';
import { mayCarryCredentials } from './credentials';
import { replyKey } from './format';
import { Store } from './store';

export interface HttpReplayOptions {
  /** Return false for a request that must always reach its server. */
  filter?: (request: HttpRequest<unknown>) => boolean;
  /** Request headers of the app's own that hold no secret. Their values are saved. */
  requestHeaders?: string[];
  /** Headers of replies that are saved, beside `Content-Type`. */
  responseHeaders?: string[];
}

interface Reply {
  status: number;
  headers: Record<string, string[]>;
  body: unknown;
  /** How often the page asked. A visitor who asks more often is refreshing or polling. */
  times: number;
}

type Events = Observable<HttpEvent<unknown>>;

/** Add this wherever the app has `provideHttpClient()` or `HttpClientModule`. */
export function provideHttpReplay(options: HttpReplayOptions = {}): EnvironmentProviders {
  const install = () => {
    const interceptor = new ReplayInterceptor(options);
    const backend = inject(HttpBackend);
    const send = backend.handle.bind(backend);
    // It has to see the credentials that other interceptors add, and Angular has no public way
    // to put one last in the chain.
    backend.handle = (request) => defer(() => interceptor.intercept(request, send));
  };
  return makeEnvironmentProviders([
    { provide: ENVIRONMENT_INITIALIZER, multi: true, useValue: install },
  ]);
}

class ReplayInterceptor {
  private readonly store = inject(Store);
  /** How often each reply has been recorded or replayed, since the last navigation began. */
  private readonly uses = new Map<string, number>();

  constructor(private readonly options: HttpReplayOptions) {
    // A visitor may make a request on any page, and will look for its data.json then.
    if (isScullyRunning()) this.store.present();
    inject(Navigation).status$.subscribe((status) => {
      if (status === 'moving' && !isScullyRunning()) this.uses.clear();
    });
  }

  intercept(
    request: HttpRequest<unknown>,
    send: (request: HttpRequest<unknown>) => Events,
  ): Events {
    const url = new URL(request.urlWithParams, document.baseURI);
    if (!this.applies(request, url)) return send(request);

    // The site has another origin while it is rendered. So its own address, written in full, was
    // foreign then, and a relative one must be saved without an origin.
    const full = keyOf(request, url.href);
    const own = url.origin === location.origin ? keyOf(request, url.pathname + url.search) : full;
    return this.store.present().loaded$.pipe(
      switchMap((page) => {
        if (isScullyRunning()) return send(request).pipe(tap((event) => this.record(own, event)));
        const reply = (page.get(own) ?? page.get(full)) as Reply | undefined;
        return reply && this.countUse(own) <= reply.times ? replay(reply, url) : send(request);
      }),
    );
  }

  private applies(request: HttpRequest<unknown>, url: URL): boolean {
    const { filter, requestHeaders = [] } = this.options;
    return (
      request.method === 'GET' &&
      ['json', 'text'].includes(request.responseType) &&
      request.transferCache !== false &&
      !mayCarryCredentials(request, url, requestHeaders) &&
      (filter?.(request) ?? true)
    );
  }

  private record(key: string, event: HttpEvent<unknown>): void {
    if (!(event instanceof HttpResponse)) return;
    // Others, such as Date, would make each build differ from the last.
    const names = ['content-type', ...(this.options.responseHeaders ?? [])];
    const headers = names
      .filter((name) => event.headers.has(name))
      .map((name) => [name, event.headers.getAll(name)]);
    const reply: Reply = {
      status: event.status,
      headers: Object.fromEntries(headers),
      body: event.body,
      times: this.countUse(key),
    };
    this.store.record(key, reply);
  }

  private countUse(key: string): number {
    const count = (this.uses.get(key) ?? 0) + 1;
    this.uses.set(key, count);
    return count;
  }
}

function keyOf({ responseType, headers }: HttpRequest<unknown>, address: string): string {
  const lines = headers.keys().map((name) => `${name.toLowerCase()}: ${headers.getAll(name)}`);
  return replyKey([responseType, address, ...lines.sort()].join(' '));
}

/** Never at once: apps count on a reply coming after the code that asked has finished. */
function replay({ status, headers, body }: Reply, url: URL): Events {
  const response = new HttpResponse({
    url: url.href,
    status,
    headers: new HttpHeaders(headers),
    body: structuredClone(body),
  });
  return scheduled<HttpEvent<unknown>>([{ type: HttpEventType.Sent }, response], asapScheduler);
}
