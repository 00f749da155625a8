const fire = (type) => document.dispatchEvent(new Event(type, { bubbles: true }));

export function globals({ show }) {
  window['ScullyIO-exposed'].note = 'changed';
  show([window.ScullyIO, typeof window.scullyVersion]);
  show(window['ScullyIO-exposed'].note);
  show(window['ScullyIO-injected']);
}

export function manual({ show }) {
  show('early');
  setTimeout(() => {
    show('late');
    fire('AngularReady');
    setTimeout(() => show('after the signal'), 100);
  }, 20_000);
}

export function announced(page) {
  fire('AngularInitialized');
  manual(page);
}

export function called({ show, api }) {
  fetch(`${api}/stall`);
  show('enough');
  window.pageRenderReady();
}
