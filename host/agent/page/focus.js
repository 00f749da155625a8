// A lane has one focus for all its pages. Each page keeps its own all the same.
/* exported focusAutomatically */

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

if (link.framed) {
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
