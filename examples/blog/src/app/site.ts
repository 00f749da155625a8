import { HttpClient } from '@angular/common/http';
import { computed, effect, inject, Injectable } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { Title } from '@angular/platform-browser';
import { Router } from '@angular/router';

import { map } from 'rxjs';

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
  private readonly router = inject(Router);
  private readonly url = toSignal(this.router.events.pipe(map(() => this.router.url)), {
    initialValue: this.router.url,
  });

  // Not through ScullyRoutesService, which lets a post's alias take its place.
  readonly entries = toSignal(inject(HttpClient).get<Entry[]>('assets/scully-routes.json'), {
    initialValue: [] as Entry[],
  });
  readonly current = computed(() => this.find(decodeURIComponent(this.url().split(/[?#]/)[0])));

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
