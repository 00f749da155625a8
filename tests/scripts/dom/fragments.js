// Fragments, templates, and nodes that come from another document.
module.exports = (dom, JSDOM) => {
  const { document, DocumentFragment } = dom.window;
  const seen = {};
  const main = document.querySelector('main');

  const fragment = document.createDocumentFragment();
  const heading = document.querySelector('h1');
  fragment.append(heading, 'text');
  seen.fragment = [fragment.nodeName, fragment.textContent, fragment instanceof DocumentFragment];
  seen.inside = [heading.parentNode === fragment, heading.parentElement, heading.isConnected];
  seen.found = fragment.querySelector('h1') === heading;
  heading.outerHTML = '<h3 id="new">New</h3>';
  seen.byId = fragment.getElementById('new').tagName;
  seen.returned = [main.appendChild(fragment) === fragment, fragment.childNodes.length];

  const template = document.getElementById('card');
  const { content } = template;
  seen.template = [template.childNodes.length, content.children.length, template.textContent];
  main.prepend(content.cloneNode(true), document.importNode(content, true));
  template.innerHTML = '<td>a</td><td>b</td>';
  seen.refilled = [content === template.content, content.children.length];

  const range = document.createRange();
  main.append(range.createContextualFragment('<i>one</i><td>two</td>'));
  range.selectNodeContents(document.querySelector('tr'));
  document.querySelector('tr').append(range.createContextualFragment('<th>Age</th>'));
  main.append(JSDOM.fragment('<p>From a <b>fragment</b></p><!-- note -->'));

  const other = new JSDOM(
    '<div id="x" (click)="go()"><b>b</b><svg viewBox="0 0 1 1"><clipPath/><a>x</a></svg>' +
      '<math><mi>x</mi></math><template><u>u</u></template><script>1 < 2</script></div>',
  ).window.document;
  const [div, bold] = other.querySelectorAll('div, b');
  const inTemplate = other.querySelector('template').content.firstChild;
  const { classList, children } = div;
  main.append(document.importNode(div, true), document.importNode(div));
  seen.imported = div.ownerDocument === other;
  main.append(div);
  seen.moved = [other.body.innerHTML, div.ownerDocument === document, main.lastChild === div];
  seen.kept = [div.querySelector('b') === bold, children[0] === bold];
  classList.add('moved');
  inTemplate.textContent = 'edited';
  seen.namespaces = Array.from(div.querySelectorAll('*'), (each) => each.namespaceURI);
  other.body.append(document.getElementById('menu'));
  seen.away = [other.links.length, document.getElementById('menu')];
  seen.adopted = document.adoptNode(other.body.firstChild).parentNode;
  return seen;
};
