// Makes a page's surroundings the same in a frame as in a tab, and notices when they cannot be.
/* exported giveUpFrame, focusAutomatically */

/** @param {string} reason */
function giveUpFrame(reason) {
  if (!lookahead.intercepts()) finish({ kind: 'needsTab', reason });
}

// Nobody is there to answer, and a dialog would stop every page in the process.
Object.assign(window, {
  alert() {},
  print() {},
  confirm: () => false,
  prompt: () => null,
  open: () => null,
});

// A service worker would outlive the page and answer other pages' requests.
wrap(navigator.serviceWorker, 'register', () => () => new NativePromise(() => {}));

Document.prototype.hasFocus = () => true;
define(Document.prototype, 'referrer', () => '');
define(History.prototype, 'length', () => 1);

// `top` cannot be redefined, so the host wraps the places that read it in a call to this.
Object.defineProperty(window, '__stillpageTop', {
  /** @param {unknown} value */
  value: (value) => (value === window.top ? window : value),
});

/** The browser does this in some frame or other, and only once for a whole lane. */
function focusAutomatically() {
  const element = document.querySelector('[autofocus]');
  if (element instanceof HTMLElement && !hasBeenFocused) element.focus();
}

let hasBeenFocused = false;
/** @type {Element | null} What had the focus when another page of the lane took it. */
let lastFocused = null;

listen(window, ['focus', 'focusin', 'blur', 'focusout'], (event) => {
  if (!event.isTrusted) return;
  const isElement = event.target instanceof Element;
  if (!isElement || link.isLosingFocus()) event.stopImmediatePropagation();
  if (!isElement) return;
  hasBeenFocused = true;
  lastFocused = link.isLosingFocus() ? event.target : null;
});

function disguiseFrame() {
  Object.assign(window, { parent: window });
  define(window, 'frameElement', () => null);

  for (const name of ['localStorage', 'sessionStorage']) {
    /** @type {Storage | undefined} */
    let storage;
    define(window, name, () => (storage ??= memoryStorage()));
  }
  const cookies = memoryCookies();
  define(Document.prototype, 'cookie', cookies.read, cookies.write);

  // What these hold is shared by every page of the origin. The call never reaches the browser.
  /** @type {[object | undefined, string, string[]][]} */
  const shared = [
    [IDBFactory.prototype, 'IndexedDB', ['open', 'databases', 'deleteDatabase']],
    [window.CacheStorage?.prototype, 'the Cache API', ['open', 'has', 'keys', 'match']],
    [window.CookieStore?.prototype, 'cookieStore', ['get', 'getAll', 'set']],
    [window.LockManager?.prototype, 'Web Locks', ['request', 'query']],
    [window.StorageManager?.prototype, 'the file system', ['getDirectory']],
    [BroadcastChannel.prototype, 'BroadcastChannel', ['postMessage']],
    [window, 'a shared worker', ['SharedWorker']],
    // These would move other pages too, since the lane has one history.
    [History.prototype, 'the history', ['back', 'forward', 'go']],
    [Object.getPrototypeOf(navigation), 'the Navigation API', ['navigate', 'entries', 'reload']],
  ];
  for (const [owner, what, methods] of shared) {
    for (const method of methods) {
      wrap(
        owner,
        method,
        () =>
          function () {
            giveUpFrame(`uses ${what}`);
            throw new DOMException('This page is moving to a tab.', 'AbortError');
          },
      );
    }
  }
  listen(window, ['beforeunload', 'pagehide'], () => giveUpFrame('assigns to location'));

  wrap(
    HTMLElement.prototype,
    'focus',
    (original) =>
      function (options) {
        // An element whose focus was taken by another page has not been told so yet.
        const previous = lastFocused;
        if (previous === this) return;
        link.reveal();
        for (const type of previous ? ['blur', 'focusout'] : []) {
          const init = { bubbles: type === 'focusout', composed: true, relatedTarget: this };
          previous?.dispatchEvent(new FocusEvent(type, init));
        }
        link.willTakeFocus(() => original.call(this, options));
      },
  );
  wrapAccessor(
    Document.prototype,
    'activeElement',
    'get',
    (original) =>
      function () {
        return this === document && lastFocused?.isConnected ? lastFocused : original.call(this);
      },
  );
}

function watchNavigation() {
  listen(navigation, ['navigate'], (/** @type {NavigateEvent} */ event) => {
    const { url, sameDocument } = event.destination;
    if (sameDocument) return;
    if (lookahead.intercepts()) return event.preventDefault();
    const { origin, pathname } = new URL(url);
    if (origin === location.origin && pathname === location.pathname) {
      link.send({ type: 'reloading' });
      // Nothing more is to be learnt from this document.
      work.hold('a reload');
      return;
    }
    event.preventDefault();
    if (event.downloadRequest === null && isRelayed(url)) leave(url);
  });
}

if (link.framed) disguiseFrame();
else watchNavigation();
