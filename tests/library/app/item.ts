// Plain HttpClient calls. Those under api/open are to be replayed, and those under api/closed not.
import { AsyncPipe, JsonPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject, signal } from '@angular/core';
import { ActivatedRoute, ResolveFn } from '@angular/router';
import { catchError, forkJoin, map, of, switchMap } from 'rxjs';

export const resolveItem: ResolveFn<unknown> = ({ params }) =>
  inject(HttpClient).get(`api/open/items/${params['id']}`);

@Component({
  selector: 'app-item',
  standalone: true,
  imports: [AsyncPipe, JsonPipe],
  template: `
    <pre>{{ shown | async | json }}</pre>
    <button id="refresh" (click)="refresh()">{{ refreshed() }}</button>
  `,
})
export class Item {
  private readonly http = inject(HttpClient);
  private readonly route = inject(ActivatedRoute);
  protected readonly refreshed = signal('');

  protected readonly shown = this.route.data.pipe(
    switchMap(({ item }) =>
      forkJoin({ item: of(item), open: forkJoin(this.open()), closed: forkJoin(this.closed()) }),
    ),
  );

  protected refresh(): void {
    this.http.get<string>('api/open/plain').subscribe((text) => this.refreshed.set(text));
  }

  private open() {
    const { http } = this;
    return [
      http.get('api/open/plain'),
      http.get('api/open/text', { responseType: 'text' }),
      http.get('api/open/query', { params: { author: 'é &', keyword: 1 } }),
      http.get('api/open/versioned', { headers: { 'X-Version': '2' } }),
      http.get(new URL('api/open/full', document.baseURI).href),
      http
        .get('api/open/counted', { observe: 'response' })
        .pipe(map(({ status, headers }) => `${status} ${headers.get('X-Total')}`)),
    ];
  }

  private closed() {
    const { http } = this;
    return [
      http.get('api/closed/signed'),
      http.get('api/closed/cookies', { withCredentials: true }),
      http.get('api/closed/header', { headers: { 'X-Pass': 'hush' } }),
      http.get('api/closed/query', { params: { accessToken: 'hush' } }),
      http.get('api/closed/filtered'),
      http.post('api/closed/posted', {}),
      http.get('api/closed/broken').pipe(catchError(() => of('failed'))),
    ];
  }
}
