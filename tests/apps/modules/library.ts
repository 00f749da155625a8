import { AsyncPipe } from '@angular/common';
import { Component, inject, NgModule } from '@angular/core';
import { RouterModule } from '@angular/router';
import { isScullyRunning, ScullyLibModule, ScullyRoutesService } from '@scullyio/ng-lib';
import { map } from 'rxjs';

@Component({
  selector: 'app-library',
  imports: [AsyncPipe],
  template: '<p>Running: {{ running }}</p><p>Routes: {{ routes | async }}</p>',
})
export class Library {
  protected running = isScullyRunning();
  protected routes = inject(ScullyRoutesService).available$.pipe(
    map((routes) => routes.map(({ route }) => route).join(' ')),
  );
}

@NgModule({ imports: [ScullyLibModule, RouterModule.forChild([{ path: '', component: Library }])] })
export default class LibraryModule {}
