// Watches the test app's long page start, uses it, and leaves it.
import { shown, started, texts, tour, until, watchStart } from './visitor.js';

const blocks = () => shown('app-deferred').map(({ id }) => id);
const colour = () => getComputedStyle(document.body).color;

tour(async () => {
  shown('#pane')[0].scrollTop = 50;
  shown('#count')[0].focus();
  const seen = { savedBlocks: blocks(), frames: await watchStart('main h2') };
  await started();
  seen.place = [shown('#pane')[0].scrollTop, document.activeElement.id];
  seen.startedBlocks = blocks();

  shown('#count')[0].click();
  shown('#more')[0].click();
  shown('#unseen')[0].scrollIntoView();
  await until(() => blocks().length === 6 && texts('#count')[0] === '1');

  seen.colours = [colour()];
  await window.app.go('/notes/1');
  await window.app.monitor.init();
  seen.colours.push(colour());
  return seen;
});
