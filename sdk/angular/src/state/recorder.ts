// Writes the state's script into a page that stillpage is rendering.
import { inject, Injectable } from '@angular/core';
import { Navigation } from '../navigation';
import { isScullyRunning, PAGE_ATTRIBUTE, STATE_SCRIPT_ID } from '../protocol';
import { encodeEntries, encodeValue } from './format';

@Injectable({ providedIn: 'root' })
export class Recorder {
  private readonly script = isScullyRunning() ? addScript() : undefined;
  /** As text, since the app may change a value after it has handed it over. */
  private readonly values = new Map<string, string>();

  constructor() {
    inject(Navigation).path$.subscribe((path) => this.script?.setAttribute(PAGE_ATTRIBUTE, path));
  }

  /** A page that asks for state gets a data.json, even if empty, so that visitors meet no 404. */
  noteUse(): void {
    if (this.script) this.script.textContent ||= '{}';
  }

  record(key: string, value: unknown): void {
    if (!this.script) return;
    const text = encodeValue(value);
    if (text === undefined) this.values.delete(key);
    else this.values.set(key, text);
    this.script.textContent = encodeEntries(this.values);
  }
}

function addScript(): HTMLScriptElement {
  const script = document.createElement('script');
  script.id = STATE_SCRIPT_ID;
  script.type = 'application/json';
  return document.body.appendChild(script);
}
