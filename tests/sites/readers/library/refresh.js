// Asks again for a reply that the page has been given.
import { shown, started, texts, tour, until } from './visitor.js';

tour(async () => {
  await started();
  shown('#refresh')[0].click();
  await until(() => texts('#refresh')[0]);
  return texts('#refresh')[0];
});
