// Turns the page into HTML, including what is not in its markup: CSSOM rules and shadow roots.
/* exported capture */

/** @type {ShadowRoot[]} */
const shadowRoots = [];
/** @type {Set<CSSStyleSheet>} Sheets whose rules the app could have changed. */
const touchedSheets = new Set();
/** @type {WeakSet<CSSRule>} */
const insertedRules = new WeakSet();

wrap(
  Element.prototype,
  'attachShadow',
  (original) =>
    function (init) {
      const root = original.call(this, init);
      if (root.mode === 'open') shadowRoots.push(root);
      watchLoadsIn(root);
      watchChangesIn(root);
      return root;
    },
);

wrapAll(
  CSSStyleSheet.prototype,
  ['insertRule', 'deleteRule', 'addRule', 'removeRule'],
  (original) =>
    function (...parameters) {
      touchedSheets.add(this);
      const result = original.apply(this, parameters);
      if (original.name === 'insertRule' && this.href) insertedRules.add(this.cssRules[result]);
      return result;
    },
);

wrapAccessor(
  CSSStyleSheet.prototype,
  'cssRules',
  'get',
  (original) =>
    function () {
      const rules = original.call(this);
      touchedSheets.add(this);
      return rules;
    },
);

/** @type {(rules: Iterable<CSSRule>) => string} */
const cssOf = (rules) =>
  [...rules]
    .map((rule) => rule.cssText)
    .join('\n')
    .replace(/<\/(style)/gi, '<\\/$1');

/** @type {(css: string, media: string) => HTMLStyleElement} */
function styleElement(css, media) {
  const style = Object.assign(document.createElement('style'), { textContent: css });
  if (media) style.media = media;
  return style;
}

/** @param {CSSStyleSheet} sheet */
function writeBack(sheet) {
  const owner = sheet.ownerNode;
  if (owner instanceof HTMLLinkElement) {
    const added = [...sheet.cssRules].filter((rule) => insertedRules.has(rule));
    if (added.length) owner.after(styleElement(cssOf(added), sheet.media.mediaText));
  } else if (owner) {
    const asWritten = new CSSStyleSheet();
    asWritten.replaceSync(owner.textContent ?? '');
    const rules = [...sheet.cssRules];
    // A constructed sheet drops imports. Text that has not changed is left as its author wrote it.
    const own = rules.filter((rule) => !(rule instanceof CSSImportRule));
    if (cssOf(own) !== cssOf(asWritten.cssRules)) owner.textContent = cssOf(rules);
  }
}

/** @type {(root: Document | ShadowRoot, parent: ParentNode | null) => void} */
function writeAdopted(root, parent) {
  for (const sheet of root.adoptedStyleSheets) {
    if (!sheet.disabled) parent?.append(styleElement(cssOf(sheet.cssRules), sheet.media.mediaText));
  }
}

/** A parser drops the first line break in these elements, so it needs one to drop. */
function keepLeadingLineBreaks(/** @type {Document | ShadowRoot} */ root) {
  for (const { firstChild } of root.querySelectorAll('pre, textarea, listing')) {
    if (firstChild instanceof Text && firstChild.data[0] === '\n') firstChild.insertData(0, '\n');
  }
}

/** The page is saved as UTF-8, whatever it was loaded as. */
function declareUtf8() {
  for (const meta of document.querySelectorAll('meta[charset], meta[http-equiv=content-type i]')) {
    const name = meta.hasAttribute('charset') ? 'charset' : 'content';
    if (/utf-?8/i.test(meta.getAttribute(name) ?? '')) continue;
    meta.setAttribute(name, name === 'charset' ? 'utf-8' : 'text/html; charset=utf-8');
  }
}

/**
 * Runs in the saved page. Lit renders into a shadow root that it finds, after what is there already.
 * @param {string[]} names
 */
function emptyOnUpgrade(names) {
  const { define } = customElements;
  customElements.define = function (name, ...rest) {
    const saved = names.includes(name) ? document.querySelectorAll(name) : [];
    for (const element of saved) element.shadowRoot?.replaceChildren();
    define.call(this, name, ...rest);
  };
}

/** @type {() => string} */
function scriptForLit() {
  const hosts = shadowRoots.map((root) => root.host).filter((host) => host.isConnected);
  const names = new Set(hosts.filter((host) => 'renderRoot' in host).map((host) => host.localName));
  return names.size ? `(${emptyOnUpgrade})(${JSON.stringify([...names].sort())});` : '';
}

/** The marks that Scully's client library and other tools look for. */
function addMarks() {
  const { head, body } = document;
  const generator = document.createElement('meta');
  generator.name = 'generator';
  generator.content = `Scully ${job.version}`;
  head?.prepend(generator);
  body?.setAttribute('scully-version', job.version);
  const injected = job.injected ? `window['ScullyIO-injected']=${job.injected};` : '';
  // As markup, the script does not run now.
  head?.insertAdjacentHTML(
    'beforeend',
    `<script>window['ScullyIO']='generated';${injected}${scriptForLit()}</script>`,
  );
}

/** @type {(html: string) => string} Such an address is random, and dies with this page. */
function withoutBlobUrls(html) {
  if (!html.includes(`blob:${location.origin}`)) return html;
  problems.notes.add('it refers to a blob: address, which is saved as an empty data: one');
  return html.replaceAll(new RegExp(`blob:${location.origin}/[0-9a-f-]{36}`, 'g'), 'data:,');
}

/** @type {() => string} */
function capture() {
  for (const sheet of [...touchedSheets]) writeBack(sheet);
  // Adopted sheets come last in the cascade.
  writeAdopted(
    document,
    document.body?.querySelector('style, link') ? document.body : document.head,
  );
  for (const root of shadowRoots) writeAdopted(root, root);
  for (const root of [document, ...shadowRoots]) keepLeadingLineBreaks(root);
  declareUtf8();
  addMarks();

  const { doctype, documentElement: html } = document;
  const emptied = /** @type {Element} */ (html.cloneNode(false)).outerHTML;
  const end = emptied.lastIndexOf('</');
  const inside = html
    .getHTML({ serializableShadowRoots: true, shadowRoots })
    // Lit's markers hold a random number.
    .replace(/<!--\?lit\$\d+\$-->/g, '<!---->');
  const start = doctype ? new XMLSerializer().serializeToString(doctype) : '';
  return withoutBlobUrls(start + emptied.slice(0, end) + inside + emptied.slice(end));
}

// The parser attaches the shell's declarative shadow roots without calling `attachShadow`.
listen(document, ['DOMContentLoaded'], () => {
  for (const { shadowRoot } of document.querySelectorAll('*')) {
    if (shadowRoot && !shadowRoots.includes(shadowRoot)) shadowRoots.push(shadowRoot);
  }
});
