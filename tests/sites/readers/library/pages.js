// Moves through the given addresses of the test app, and reports what each page shows when idle.
import { given, started, texts, tour } from './visitor.js';

tour(async () => {
  await started();
  const pages = [texts('main :is(pre, h1, p)')];
  for (const url of given) {
    await window.app.go(url);
    await window.app.monitor.init();
    pages.push(texts('main :is(pre, h1, p)'));
  }
  return pages;
});
