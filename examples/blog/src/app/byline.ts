import { DatePipe, DecimalPipe } from '@angular/common';
import { Component, computed, inject, input } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Entry, Site } from './site';

@Component({
  selector: 'app-byline',
  imports: [DatePipe, DecimalPipe, RouterLink],
  template: `
    <time [attr.datetime]="post().date">{{ post().date | date: 'longDate' : 'UTC' }}</time>
    <span>{{ post().readingTime | number: '1.0-0' }} min</span>
    @for (list of tags(); track list.route) {
      <a [routerLink]="list.route">{{ list.tag }}</a>
    }
  `,
})
export class Byline {
  private readonly site = inject(Site);
  readonly post = input.required<Entry>();
  protected readonly tags = computed(() =>
    this.site.entries().filter(({ tag, posts }) => tag && posts?.includes(this.post().route)),
  );
}
