export function beforeContent() {
  throw new Error('could not start');
}

export function afterContent({ show }) {
  show('content');
  setTimeout(() => {
    throw new TypeError('a widget broke');
  });
}

export function nothing() {}

export function spin({ show }) {
  show('content');
  for (;;);
}

export function reloadForever() {
  location.reload();
}
