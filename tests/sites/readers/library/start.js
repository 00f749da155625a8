// Watches an example start, and then follows a link to see that the app has taken over.
import { given, shown, texts, tour, until, watchStart } from './visitor.js';

tour(async () => {
  const frames = await watchStart(given.watched);
  const styles = [...document.querySelectorAll('style')].map((style) => style.textContent);
  const [title] = texts('main h1');
  shown(given.link)[0].click();
  await until(() => texts('main h1').some((text) => text !== title));
  return { frames, repeatedStyles: styles.length - new Set(styles).size };
});
