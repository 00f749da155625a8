import { effect, inject, Injectable, Signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Title } from '@angular/platform-browser';
import { ScullyRoutesService } from '@stillpage/angular';

/** An entry of the route list: a post's front matter, or what `paginate` and `tagPages` add. */
export interface Entry {
  route: string;
  title?: string;
  description?: string;
  date?: string;
  readingTime?: number;
  tag?: string;
  posts?: string[];
  previous?: string | null;
  next?: string | null;
}

@Injectable({ providedIn: 'root' })
export class Site {
  private readonly routes = inject(ScullyRoutesService);

  readonly entries: Signal<Entry[]> = toSignal(this.routes.available$, { initialValue: [] });
  readonly current: Signal<Entry | undefined> = toSignal(this.routes.getCurrent());

  constructor() {
    const title = inject(Title);
    effect(() =>
      title.setTitle([this.current()?.title, 'Still Notes'].filter(Boolean).join(' · ')),
    );
  }

  find(path: string): Entry | undefined {
    return this.entries().find(({ route }) => route === path);
  }
}
