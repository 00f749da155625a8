// Saves values made from the route's seed. For a visitor it makes them again, and compares.
import { AsyncPipe } from '@angular/common';
import { Component, inject } from '@angular/core';
import { ActivatedRoute } from '@angular/router';
import { isScullyRunning, TransferStateService } from '@stillpage/angular';
import { forkJoin, map, of, switchMap, take } from 'rxjs';

const COUNT = 300;

// prettier-ignore
const PIECES = [
  '</script>', '</SCRIPT ', '<script>', '<!--', '-->', ']]>', '`', '${x}', '$&', '\\', '\\n',
  '\\u003c', '"', "'", '\t', '\r\n', '\r', '\0', '  ', '\u2028', '\u2029', '\ud800', '\udfff',
  '\ufeff', '\u00a0', '&amp;', '_~q~', '/** ___SCULLY_STATE_END___ */', '__proto__', 'toJSON',
  '<!--scullyContent-begin-->', '世界', '🙂',
];
const NUMBERS = [0, -0, 5e-324, 1e21, Number.MAX_VALUE, Number.MAX_SAFE_INTEGER, 0.1 + 0.2];

function entriesFrom(seed: number): [string, unknown][] {
  const below = (limit: number) => (seed = (seed * 48271) % 0x7fffffff) % limit;
  const several = <T>(make: () => T) => Array.from({ length: below(5) }, make);
  const piece = () =>
    below(4) ? PIECES[below(PIECES.length)] : String.fromCharCode(below(below(2) ? 128 : 0x10000));
  const text = () => several(piece).join('');
  const value = (depth: number): unknown => {
    const makers = [
      text,
      () => [null, true, false][below(3)],
      () => (below(2) ? NUMBERS[below(NUMBERS.length)] : (below(1e9) - 5e8) / (below(999) + 1)),
      () => several(() => value(depth + 1)),
      () => Object.fromEntries(several(() => [text(), value(depth + 1)])),
    ];
    return makers[below(depth < 3 ? makers.length : 3)]();
  };
  const entries = new Map([['__proto__', value(0)]]);
  while (entries.size < COUNT) entries.set(text(), value(0));
  return [...entries];
}

function isSame(first: unknown, second: unknown): boolean {
  if (!(first instanceof Object && second instanceof Object)) return Object.is(first, second);
  const [own, other] = [Object.entries(first), Object.entries(second)];
  return (
    Array.isArray(first) === Array.isArray(second) &&
    own.length === other.length &&
    own.every(([key, value], index) => key === other[index][0] && isSame(value, other[index][1]))
  );
}

@Component({
  selector: 'app-random',
  standalone: true,
  imports: [AsyncPipe],
  template: '<pre>{{ verdict | async }}</pre>',
})
export class Random {
  private readonly state = inject(TransferStateService);

  protected readonly verdict = inject(ActivatedRoute).params.pipe(
    switchMap(({ seed }) => {
      const entries = entriesFrom(Number(seed));
      if (isScullyRunning()) {
        for (const [key, value] of entries) this.state.setState(key, value);
        return of('');
      }
      const checks = entries.map(([key, value]) =>
        this.state.getState(key).pipe(
          take(1),
          map((saved) => isSame(saved, value) && this.state.stateHasKey(key)),
        ),
      );
      return forkJoin(checks).pipe(
        map((results) => `seed ${seed}: ${results.filter(Boolean).length} of ${COUNT}`),
      );
    }),
  );
}
