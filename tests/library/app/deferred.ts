// What the deferred blocks load, as a chunk of its own.
import { Component } from '@angular/core';

@Component({ selector: 'app-deferred', standalone: true, template: '<h2>A deferred block</h2>' })
export class Deferred {}
