// Follows links through the app that uses ng-lib, and reports what each page shows.
const tours = {
  '/notes/1': ['/notes/2', '/notes/1', '/', '/old-note'],
  '/blog/second': ['/blog/first', '/old-post', '/', '/old-post'],
};

const pause = () => new Promise((resolve) => setTimeout(resolve, 1000));
const path = () => location.pathname.replace(/(.)\/$/, '$1');

function report() {
  const parts = [...document.querySelectorAll('main :is(h1, p, pre), footer')];
  // Unlike textContent, innerText shows whether the component's styles reached the content.
  const shown = [path(), ...parts.map((part) => part.innerText)];
  document.body.appendChild(document.createElement('output')).textContent = JSON.stringify(shown);
}

addEventListener('load', async () => {
  await pause();
  report();
  for (const link of tours[path()]) {
    document.querySelector(`a[href="${link}"]`).click();
    await pause();
    report();
  }
});
