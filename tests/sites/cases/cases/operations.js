// Each of these ends later, with no timer or request to show for it.
const event = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve));

export default async function ({ show, root }) {
  const add = (html) => {
    root.insertAdjacentHTML('beforeend', html);
    return root.lastElementChild;
  };
  add('<style>@keyframes fade { to { opacity: 0 } }</style>');
  const animated = () => add('<p style="animation: fade 60s">a</p>');
  const operations = {
    dialog() {
      const dialog = add('<dialog open></dialog>');
      dialog.close();
      return event(dialog, 'close');
    },
    finished: () => animated().getAnimations()[0].finished,
    started: () => event(animated(), 'animationstart'),
    stream: () => new Blob(['a']).stream().getReader().read(),
    body: () => new Request('/', { method: 'POST', body: new Blob(['a']) }).text(),
    frame: () => event(add('<iframe srcdoc="a"></iframe>'), 'load'),
    object: () => event(add('<object data="assets/dot.svg"></object>'), 'load'),
    permission: () => navigator.permissions.query({ name: 'geolocation' }),
    position: () =>
      new Promise((resolve) => navigator.geolocation.getCurrentPosition(null, resolve)),
    workers: () => navigator.serviceWorker.getRegistrations(),
    signal: () => event(AbortSignal.timeout(100), 'abort'),
  };
  for (const [name, operation] of Object.entries(operations)) {
    show(name);
    await operation();
  }
  show('end');
}
