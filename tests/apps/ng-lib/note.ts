// Shows a record of the API, which reaches a visitor as transferred state.
import { AsyncPipe, JsonPipe } from '@angular/common';
import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { ActivatedRoute } from '@angular/router';
import { TransferStateService } from '@scullyio/ng-lib';
import { switchMap } from 'rxjs';

@Component({
  selector: 'app-note',
  imports: [AsyncPipe, JsonPipe],
  template: '<pre>{{ note | async | json }}</pre>',
})
export class Note {
  private readonly http = inject(HttpClient);
  private readonly state = inject(TransferStateService);

  protected readonly note = inject(ActivatedRoute).params.pipe(
    switchMap(({ id }) =>
      this.state.useScullyTransferState('note', this.http.get(`/api/notes/${id}.json`)),
    ),
  );
}
