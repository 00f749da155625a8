export function layout({ show, root }) {
  root.insertAdjacentHTML(
    'beforeend',
    '<div id="near" style="height: 50vh"></div><div id="far" style="margin-top: 2000px; height: 1px"></div>',
  );
  const [near, far] = root.children;
  show([innerWidth, innerHeight, near.offsetWidth, near.getBoundingClientRect().height]);
  show([700, 900].map((width) => matchMedia(`(min-width: ${width}px)`).matches));
  const observer = new IntersectionObserver((entries) => {
    show(entries.map(({ target, isIntersecting }) => [target.id, isIntersecting]));
  });
  observer.observe(near);
  observer.observe(far);
  new ResizeObserver(([{ contentRect }]) => show(contentRect.width)).observe(near);
  setTimeout(() => (near.style.width = '100px'), 100);
}

export async function storage({ show, rest: [name] }) {
  show([localStorage.length, sessionStorage.length, document.cookie]);
  localStorage.setItem('page', name);
  sessionStorage.count = 1;
  document.cookie = `page=${name}; path=/`;
  document.cookie = 'near=1';
  document.cookie = 'elsewhere=1; path=/other';
  document.cookie = 'gone=1';
  document.cookie = 'gone=; max-age=0';
  await fetch('assets/site.css');
  show([
    { ...localStorage },
    sessionStorage.getItem('count'),
    localStorage.getItem('x'),
    document.cookie,
  ]);
}

export function framing({ show }) {
  const view = document.defaultView;
  show([top === self, window.top === window, view.top === view, parent === self, frameElement]);
  show([document.referrer, document.visibilityState, document.compatMode, confirm('?')]);
}

export async function focus({ show, root }) {
  root.innerHTML = '<input id="a"><input id="b">';
  const [a, b] = root.children;
  for (const type of ['focusin', 'focusout']) {
    root.addEventListener(type, ({ target }) => show(`${type} ${target.id}`));
  }
  a.focus();
  for (let turn = 0; turn < 5; turn++) await fetch('assets/site.css');
  show(document.activeElement.id);
  b.focus();
}

export function database({ show }) {
  show('opening');
  const request = indexedDB.open('visits');
  request.onupgradeneeded = () => request.result.createObjectStore('all', { autoIncrement: true });
  request.onsuccess = () => {
    const added = request.result.transaction('all', 'readwrite').objectStore('all').add('visit');
    added.onsuccess = () => show(`visit ${added.result}`);
  };
}

export function leave() {
  location.href = '/timers/horizon?from=leave';
}

export function leaveSite() {
  top.location = 'https://example.invalid/new?a=1&b=2';
}

export function bust() {
  const name = 'top';
  window[name].location.href = '/timers/horizon';
}

export function reload({ show }) {
  if (sessionStorage.seen) return show('reloaded');
  sessionStorage.seen = true;
  location.reload();
}

export function origin({ show }) {
  show(`${location.href} ${encodeURIComponent(location.href)}`);
}

export function scrolling({ show, root }) {
  show('start');
  root.style = 'display: block; height: 5000px';
  addEventListener('scroll', () => show(scrollY));
  scrollTo({ top: 700 });
}

export function entry({ show }) {
  show(window.navigation.currentEntry.url);
}
