// A Lit component, with a shadow root and adopted styles, that stands in the shell.
import { LitElement, css, html } from 'lit';

class ClickCounter extends LitElement {
  static properties = { clicks: { state: true } };
  static styles = css`
    h1 {
      color: rgb(0, 100, 0);
    }
  `;

  constructor() {
    super();
    this.clicks = 0;
  }

  render() {
    return html`
      <h1><slot></slot></h1>
      <button @click=${() => this.clicks++}>Clicks: ${this.clicks}</button>
    `;
  }
}

customElements.define('click-counter', ClickCounter);
