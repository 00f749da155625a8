// Each way of using transfer state, in a component that the router reuses.
import { AsyncPipe, JsonPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { ActivatedRoute } from '@angular/router';
import { isScullyRunning, TransferStateService } from '@stillpage/angular';
import { combineLatest, forkJoin, Observable, of, switchMap } from 'rxjs';

@Component({
  selector: 'app-note',
  standalone: true,
  imports: [AsyncPipe, JsonPipe],
  template: '<pre>{{ shown | async | json }}</pre>',
})
export class Note {
  private readonly http = inject(HttpClient);
  private readonly state = inject(TransferStateService);
  private readonly params = inject(ActivatedRoute).params;

  protected readonly shown = combineLatest({
    // Its source never completes, so its replay must follow the router by itself.
    followed: this.use('followed', this.params.pipe(switchMap(({ id }) => of(`note ${id}`)))),
    // Its source completes, and forkJoin needs its replay to.
    joined: this.params.pipe(
      switchMap(({ id }) =>
        forkJoin([this.use('note', this.http.get(`api/notes/${id}`, { transferCache: false }))]),
      ),
    ),
    missing: isScullyRunning() ? of('') : this.use('missing', of('from its source')),
    set: this.state.getState('set'),
  });

  constructor() {
    if (isScullyRunning()) this.state.setState('set', 'while rendering');
  }

  private use<T>(name: string, source: Observable<T>): Observable<T> {
    return this.state.useScullyTransferState(name, source);
  }
}
