// Reads the blog's newest post while the app starts, uses its links, and reports what happened.
const shown = (selector) =>
  [...document.querySelectorAll(selector)].filter((element) =>
    element.checkVisibility({ opacityProperty: true }),
  );
const headings = () =>
  shown('article h2')
    .map((heading) => heading.textContent)
    .join(', ');
const pause = () => new Promise((resolve) => setTimeout(resolve, 1000));

function report(text) {
  document.body.appendChild(document.createElement('output')).textContent = text;
}

let blanks = 0;
const watcher = new MutationObserver(() => (blanks += shown('article h2').length ? 0 : 1));
addEventListener('DOMContentLoaded', () => {
  document.body.style.minHeight = '5000px';
  scrollTo(0, 300);
  watcher.observe(document.body, { subtree: true, childList: true, attributes: true });
});

addEventListener('load', async () => {
  await pause();
  watcher.disconnect();
  report(`headings: ${headings()}`);
  report(`blank moments: ${blanks}`);
  report(`scroll position: ${scrollY}`);
  report(`quote's border: ${getComputedStyle(shown('blockquote')[0]).borderLeftWidth}`);
  const picture = Object.assign(new Image(), { src: shown('article img')[0].src });
  await new Promise((resolve) => (picture.onload = picture.onerror = resolve));
  report(`picture's width: ${picture.naturalWidth}`);

  shown('p a[data-hash="the-result"]')[0].click();
  await pause();
  report(
    `after a link to a part: ${location.pathname} ${location.hash} ${scrollY > 300 ? 'scrolled' : 'still'}`,
  );

  let copied = '';
  navigator.clipboard.writeText = async (text) => (copied = text);
  const [button] = shown('button.copyToClipboard');
  button.click();
  await pause();
  report(`copied: ${copied.slice(0, 13)} ${button.textContent}`);

  shown('a[href^="/posts/dates"]')[0].click();
  await pause();
  report(`after a link to a post: ${location.pathname} ${headings()}`);
});
