import { AsyncPipe } from '@angular/common';
import { HttpClient, httpResource } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { debounceTime, delay, interval, map, NEVER, startWith, switchMap } from 'rxjs';
import { Deferred } from './deferred';

@Component({
  selector: 'app-busy',
  imports: [AsyncPipe, Deferred],
  template: `
    <p>Debounced: {{ debounced | async }}</p>
    <p>Resource: {{ resource.value()?.text }}</p>
    <p>Ticks: {{ ticks | async }}</p>
    <p animate.enter="entering">Animated</p>
    @defer (on idle) {
      <app-deferred />
    }
    @defer (on viewport) {
      <p>Seen</p>
    } @placeholder {
      <p>Not yet seen</p>
    }
    <div style="height: 3000px"></div>
    @defer (on viewport) {
      <p>Scrolled to</p>
    } @placeholder {
      <p>Below the fold</p>
    }
  `,
  styles: '.entering { animation: fade 5s; } @keyframes fade { from { opacity: 0; } }',
})
export default class Busy {
  private http = inject(HttpClient);
  protected debounced = NEVER.pipe(
    startWith('greeting.json'),
    debounceTime(300),
    switchMap((url) => this.http.get<{ text: string }>(url)),
    delay(200),
    map(({ text }) => text),
  );
  protected resource = httpResource<{ text: string }>(() => 'greeting.json');
  protected ticks = interval(5000).pipe(startWith('none'));
}
