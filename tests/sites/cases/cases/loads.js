const event = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve));
const add = (parent, name, properties) =>
  parent.appendChild(Object.assign(document.createElement(name), properties));

export default async function ({ show, root }) {
  show('start');
  await event(add(document.head, 'script', { src: 'assets/late.js' }), 'load');
  show(window.lateScript);
  await event(add(document.head, 'link', { rel: 'stylesheet', href: 'assets/late.css' }), 'load');
  show(add(root, 'div', { className: 'late' }).offsetWidth);
  const detached = Object.assign(new Image(), { src: 'assets/dot.svg?1' });
  await event(detached, 'load');
  show(detached.naturalWidth);
  const far = add(add(root, 'p', { style: 'margin-top: 9000px' }), 'img', { loading: 'lazy' });
  await event(Object.assign(far, { src: 'assets/dot.svg?2' }), 'load');
  const worker = new Worker('assets/worker.js', { type: 'module' });
  worker.postMessage(21);
  show((await event(worker, 'message')).data);
  show((await crypto.subtle.digest('SHA-256', await new Blob(['a']).arrayBuffer())).byteLength);
  const canvas = document.createElement('canvas');
  show((await new Promise((resolve) => canvas.toBlob(resolve))).type);
  await root.animate({ opacity: [0, 1] }, 60_000).finished;
  root.insertAdjacentHTML('beforeend', '<script src="assets/inert.js"></script>');
  show('end');
}

export async function images({ show, root, api }) {
  for (const src of ['assets/dot.svg', `${api}/dot.svg`]) {
    const image = add(root, 'img', { src });
    show(
      await Promise.race(['load', 'error'].map(async (type) => (await event(image, type)).type)),
    );
  }
}

export function missingScript({ show }) {
  show('content');
  add(document.head, 'script', { src: 'assets/missing.js' });
}

export async function font({ show, root, api }) {
  add(document.head, 'style', {
    textContent: `@font-face { font-family: late; src: url(${api}/font); }`,
  });
  const text = add(root, 'p', { textContent: 'text', style: 'font-family: late' });
  show(text.offsetWidth > 0);
  await fetch('assets/site.css');
  text.append(' and more');
  await document.fonts.ready;
  show([...document.fonts][0].status);
}

// None of these ever reports a load.
export function neverLoading({ show, root }) {
  const sheet = '<link rel="stylesheet" href="assets/late.css">';
  document.createElement('div').attachShadow({ mode: 'open' }).innerHTML = sheet;
  root.innerHTML = `
    <link rel="alternate stylesheet" href="assets/late.css?1">
    <link rel="stylesheet" href="assets/late.css?2" disabled>
    <link rel="stylesheet" href="assets/late.css?3" type="text/less">
    <link rel="stylesheet" href="">
    <link rel="preload" as="style" href="assets/late.css?4" media="print">
    <img><img src=""><img loading="lazy" hidden src="assets/dot.svg">`;
  add(document.implementation.createHTMLDocument().body, 'script', { src: 'assets/late.js' });
  add(root, 'script', { src: 'assets/late.js', type: 'text/plain' });
  add(root, 'script', { src: 'assets/late.js', noModule: true });
  show('done');
}

export async function sound({ show, root }) {
  const audio = add(root, 'audio', { src: 'assets/silence.wav', preload: 'metadata' });
  await event(audio, 'loadedmetadata');
  show(audio.duration);
  window.pageRenderReady();
}

export async function frame({ show, root, api }) {
  show('start');
  await fetch('assets/site.css');
  await event(add(root, 'iframe', { src: `${api}/frame` }), 'load');
  show('loaded');
}

export function blob({ root }) {
  add(root, 'img', { src: URL.createObjectURL(new Blob(['a'])) });
}
