// What every page has around it. Tests move through the app with what this exposes.
import { Component, inject, NgZone, signal } from '@angular/core';
import { Router, RouterOutlet } from '@angular/router';
import { IdleMonitorService } from '@stillpage/angular';

@Component({
  selector: 'app-frame',
  standalone: true,
  imports: [RouterOutlet],
  template: `
    <button id="count" (click)="clicks.set(clicks() + 1)">{{ clicks() }}</button>
    <main><router-outlet /></main>
  `,
})
export class Frame {
  protected readonly clicks = signal(0);

  constructor() {
    const [router, zone] = [inject(Router), inject(NgZone)];
    const go = (url: string) => zone.run(() => router.navigateByUrl(url));
    Object.assign(window, { app: { go, monitor: inject(IdleMonitorService) } });
  }
}
