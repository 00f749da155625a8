// The window, the document and the classes of nodes.
module.exports = (dom, JSDOM) => {
  const { window } = dom;
  const { document } = window;
  const seen = {};
  const $ = (selector) => document.querySelector(selector);

  seen.identity = [document.body === $('body'), document.head.parentNode === $('html')];
  seen.window = [document.defaultView === window, window.self === window, dom instanceof JSDOM];
  seen.owners = [document.ownerDocument, $('p').ownerDocument === document, document.textContent];
  seen.doctype = [document.doctype.name, document.doctype.publicId, document.doctype.nodeType];
  seen.facts = [document.URL, document.baseURI, document.compatMode, document.characterSet];
  seen.location = [`${window.location}`, window.location.pathname, window.location.origin];
  seen.title = document.title;
  document.title = ' New  & <improved> ';
  seen.newTitle = document.title;
  seen.lists = ['images', 'links', 'scripts', 'forms', 'anchors'].map((n) => document[n].length);
  seen.byId = [document.getElementById('intro').tagName, document.getElementById('"]\\')];
  seen.byName = document.getElementsByName('q')[0].localName;
  seen.byTag = ['LI', '*', 'linearGradient', 'o:p'].map(
    (name) => document.getElementsByTagName(name).length,
  );
  seen.byClass = ['last item', ' ', 'a:b'].map((n) => document.getElementsByClassName(n).length);
  seen.noscript = document.querySelectorAll('link[rel=stylesheet]').length;

  seen.classes = ['a', 'h2', 'main', 'app-root', 'td', 'svg', 'use'].map((selector) => [
    $(selector).nodeName,
    $(selector) instanceof window.HTMLElement,
    $(selector) instanceof window.SVGElement,
    $(selector) instanceof window.Element,
  ]);
  seen.names = ['a', 'h2', 'main', 'app-root', 'td'].map((each) => $(each).constructor.name);
  seen.anchor = [$('a') instanceof window.HTMLAnchorElement, String($('p'))];
  seen.text = [$('p').firstChild instanceof window.Text, $('p').firstChild.nodeName];
  seen.constants = [window.Node.TEXT_NODE, document.COMMENT_NODE];
  seen.json = JSON.stringify($('p'));

  $('h1').innerText = 'Not saved';
  seen.innerText = [$('h1').innerText, $('h1').textContent, typeof $('h2').innerText];
  $('link').onload = () => {};
  $('a').addEventListener('click', () => {});
  seen.event = document.dispatchEvent(new window.CustomEvent('ready', { detail: 1 }));
  seen.layout = [$('p').offsetWidth, $('p').getBoundingClientRect().height];

  const bare = new JSDOM();
  bare.window.document.title = 'Made';
  seen.bare = [bare.serialize(), bare.window.document.doctype];
  const parsed = new window.DOMParser().parseFromString('<p>x', 'text/html');
  seen.parsed = [parsed.body.innerHTML, parsed.defaultView];
  seen.created = document.implementation.createHTMLDocument('T').documentElement.outerHTML;
  const copy = document.cloneNode(true);
  seen.copy = copy.documentElement.outerHTML === document.documentElement.outerHTML;
  document.appendChild(document.createComment(' built '));
  return seen;
};
