// The standalone app's root.
import { Component } from '@angular/core';
import { Frame } from './frame';

@Component({ selector: 'app-root', standalone: true, imports: [Frame], template: '<app-frame />' })
export class App {}
