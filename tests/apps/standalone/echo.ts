import { Component, inject } from '@angular/core';
import { ActivatedRoute } from '@angular/router';

@Component({ selector: 'app-echo', template: '<h1>Page at {{ path }}</h1>' })
export class Echo {
  protected path = inject(ActivatedRoute)
    .snapshot.pathFromRoot.flatMap((route) => route.url.map((segment) => `/${segment.path}`))
    .join('');
}
