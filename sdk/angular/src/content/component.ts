// `<scully-content>`: shows a page's content file, as the siblings before this element.
import {
  AfterViewChecked,
  booleanAttribute,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  Input,
  NgModule,
  OnDestroy,
  OnInit,
} from '@angular/core';
import { Router, Scroll } from '@angular/router';
import { from, Observable, of, Subscription, switchMap, tap } from 'rxjs';
import { Navigation } from '../navigation';
import { isScullyRunning } from '../protocol';
import { Recorder } from '../state/recorder';
import { routeLinks, scrollToFragment } from './links';
import { BEGIN, Content, ContentSource, END, scopeOf } from './source';

const MISSING: Content = {
  html: '<h2 id="___scully-parsing-error___">The content of this page could not be loaded.</h2>',
  cssId: '',
};

@Component({
  selector: 'scully-content',
  standalone: true,
  template: '',
  styles: [':host { display: none; }'],
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ScullyContentComponent implements OnInit, AfterViewChecked, OnDestroy {
  /** Whether only links in this element's parent go through the router, and not all on the page. */
  @Input({ transform: booleanAttribute }) localLinksOnly = false;

  private readonly anchor = inject<ElementRef<Element>>(ElementRef).nativeElement;
  private readonly source = inject(ContentSource);
  private readonly navigation = inject(Navigation);
  private readonly router = inject(Router);
  private readonly subscriptions = new Subscription();
  private readonly markers = [document.createComment(BEGIN), document.createComment(END)] as const;
  /** Holds the content until the anchor has a parent, which a projected one may get late. */
  private unplaced?: DocumentFragment;
  /** Where going back or forward should end, which the router may try before the content is there. */
  private position: [number, number] | null = null;

  constructor() {
    // Its mark is how a saved page is recognised, even in an app without the providers.
    inject(Recorder);
    if (isScullyRunning()) return;
    routeLinks(() => (this.localLinksOnly ? this.anchor.parentNode : document));
  }

  ngOnInit(): void {
    // stillpage adds the content after rendering.
    if (isScullyRunning()) return;
    this.subscriptions.add(
      this.router.events.subscribe((event) => {
        if (!(event instanceof Scroll)) return;
        this.position = event.position;
        // Without `anchorScrolling`, the router is about to go to the top. At the app's start,
        // the reader has a place already.
        if (!event.position && this.navigation.arrivals > 1) queueMicrotask(scrollToFragment);
      }),
    );
    this.subscriptions.add(
      this.navigation.path$.pipe(switchMap((path) => this.load(path))).subscribe(),
    );
  }

  ngAfterViewChecked(): void {
    this.place();
  }

  ngOnDestroy(): void {
    this.subscriptions.unsubscribe();
    this.clear();
  }

  private load(path: string): Observable<unknown> {
    this.clear();
    this.position = null;
    const atHand = this.source.atHand(path);
    return (atHand ? of(atHand) : from(this.source.fetch(path))).pipe(
      tap((content) => {
        this.show(content ?? MISSING);
        if (atHand && this.navigation.arrivals <= 1) return;
        if (this.position) scrollTo(...this.position);
        else scrollToFragment();
      }),
    );
  }

  private show({ html, cssId }: Content): void {
    const template = document.createElement('template');
    template.innerHTML = html;
    // The file may be from a later deployment than the running app, with another scope.
    const scope = scopeOf(this.anchor);
    for (const element of scope === cssId ? [] : template.content.querySelectorAll('*')) {
      element.removeAttribute(cssId);
      if (scope) element.setAttribute(scope, '');
    }
    this.unplaced = template.content;
    this.place();
  }

  private place(): void {
    if (!this.unplaced || !this.anchor.parentNode) return;
    this.anchor.before(this.markers[0], this.unplaced, this.markers[1]);
    this.unplaced = undefined;
  }

  /** By its markers, since the app's scripts may have changed what lies between. */
  private clear(): void {
    this.unplaced = undefined;
    const [begin, end] = this.markers;
    if (!begin.parentNode) return;
    const range = new Range();
    range.setStartBefore(begin);
    range.setEndAfter(end);
    range.deleteContents();
  }
}

@NgModule({ imports: [ScullyContentComponent], exports: [ScullyContentComponent] })
export class ScullyContentModule {}
