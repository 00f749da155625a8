import { Component } from '@angular/core';

@Component({
  selector: 'app-about',
  template: `
    <h1>About</h1>
    <p>This is an ordinary Angular app. It has no code for pre-rendering.</p>
  `,
})
export class AboutPage {}
