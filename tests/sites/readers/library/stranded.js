// Reads the long page, whose lazy chunk the server refuses.
import { frame, texts, tour, until } from './visitor.js';

tour(async () => {
  await until(() => window.app);
  await window.app.monitor.init();
  await frame();
  await frame();
  return texts('main h2');
});
