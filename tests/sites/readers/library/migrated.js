// Clicks each given link of the migrated app, and waits for the texts that are given with it.
import { given, shown, texts, tour, until } from './visitor.js';

tour(async () => {
  await until(() => texts('footer')[0] === 'started');
  const paths = [];
  for (const [link, expected] of given) {
    shown(`a[href="${link}"]`)[0].click();
    await until(() => texts('main :is(h1, p, pre)').join('|') === expected);
    paths.push(location.pathname);
  }
  return paths;
});
