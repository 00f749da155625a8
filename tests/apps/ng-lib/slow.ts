// Finishes long after the library's own check has called it idle, and then says so.
import { ChangeDetectorRef, Component, inject } from '@angular/core';
import { IdleMonitorService } from '@scullyio/ng-lib';

@Component({ selector: 'app-slow', template: '<p>{{ progress }}</p>' })
export class Slow {
  protected progress = 'Under way';

  constructor() {
    const [idle, view] = [inject(IdleMonitorService), inject(ChangeDetectorRef)];
    setTimeout(() => {
      this.progress = 'Finished';
      view.detectChanges();
      void idle.fireManualMyAppReadyEvent();
    }, 4000);
  }
}
