// All that makes a start slow or visible: a lazy chunk, a live request, deferred blocks and a pane.
import { AsyncPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject, ViewEncapsulation } from '@angular/core';
import { Deferred } from './deferred';

@Component({
  selector: 'app-long',
  standalone: true,
  imports: [AsyncPipe, Deferred],
  encapsulation: ViewEncapsulation.None,
  styles:
    'h2 { height: 900px; } body { color: rgb(1, 2, 3); } #pane { height: 99px; overflow: auto; }',
  template: `
    @defer (on viewport) {
      <app-deferred id="in-view" />
    } @placeholder {
      <p style="height: 900px">…</p>
    }
    @if (live | async; as text) {
      <h2>{{ text }}</h2>
      <div id="pane"><h2>In a pane</h2></div>
    }
    @defer (on idle) {
      <app-deferred id="on-idle" />
    } @placeholder {
      <p>…</p>
    }
    @defer (on immediate) {
      <app-deferred id="at-once" />
    }
    @defer (on timer(100ms)) {
      <app-deferred id="on-timer" />
    }
    @defer (on interaction) {
      <app-deferred id="on-click" />
    } @placeholder {
      <button id="more">More</button>
    }
    @defer (on viewport) {
      <app-deferred id="far-below" />
    } @placeholder {
      <p id="unseen" style="margin-top: 9000px">…</p>
    }
  `,
})
export class Long {
  protected readonly live = inject(HttpClient).get<string>('api/closed/filtered');
}
