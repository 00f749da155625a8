import { Component, ViewEncapsulation } from '@angular/core';

@Component({
  selector: 'app-deferred',
  template: '<em>in a shadow root</em>',
  styles: 'em { color: teal; }',
  encapsulation: ViewEncapsulation.ShadowDom,
})
export class Deferred {}
