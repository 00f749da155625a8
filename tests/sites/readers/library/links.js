// Clicks the links in a post, and goes back. The tour would end if the page were loaded again.
import { shown, started, texts, tour, until } from './visitor.js';

const link = (text) => shown('article a').find((element) => element.textContent === text);

/** Whether a click is left to the browser, which is then kept from acting on it. */
function isLeftAlone(element, options) {
  let result;
  const stop = (event) => {
    result = !event.defaultPrevented;
    event.preventDefault();
  };
  addEventListener('click', stop, { once: true });
  element.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, ...options }));
  return result;
}

const isAtTop = (id) => Math.abs(document.getElementById(id)?.getBoundingClientRect().top) < 2;
const here = () => decodeURIComponent(location.href.slice(document.baseURI.length));

tour(async () => {
  await started();
  const leftAlone = ['file', 'elsewhere', 'tab'].filter((text) => isLeftAlone(link(text)));
  if (isLeftAlone(link('other'), { ctrlKey: true })) leftAlone.push('with Ctrl');
  const seen = { leftAlone, list: texts('aside')[0] };

  link('part').click();
  await until(() => isAtTop('end'));
  seen.part = here();

  scrollTo(0, 700);
  link('other').click();
  await until(() => isAtTop('見出し'));
  seen.other = [here(), ...texts('article h2')];

  history.back();
  await until(() => link('part') && scrollY === 700);
  return seen;
});
