// Fixed and live lists of nodes.
module.exports = (dom) => {
  const { document, NodeList, HTMLCollection } = dom.window;
  const seen = {};
  const list = document.getElementById('list');
  const fixed = list.querySelectorAll('li');
  const [children, nodes] = [list.children, list.childNodes];
  const [items, tags] = [list.getElementsByClassName('item'), list.getElementsByTagName('li')];
  const lengths = () => [fixed, children, nodes, items, tags].map((each) => each.length);

  seen.kinds = [fixed instanceof NodeList, tags instanceof HTMLCollection, Array.isArray(fixed)];
  seen.same = [children === list.children, fixed[1] === tags.item(1)];
  seen.outside = [typeof fixed[9], typeof tags[9], fixed.item(9), tags.item(-1)];
  seen.keys = [Object.keys(fixed), Object.keys(nodes), 2 in tags, 3 in tags];
  seen.methods = [typeof nodes.forEach, typeof children.forEach, typeof fixed.map];
  seen.entries = [...fixed.entries()].map(([index, item]) => index + item.textContent);
  seen.borrowed = Array.prototype.map.call(children, (item) => item.textContent);
  seen.named = [document.images.namedItem('no'), document.querySelector('main').children.list.id];

  seen.atFirst = lengths();
  list.append(fixed[0].cloneNode(true));
  seen.appended = lengths();
  fixed[0].className = '';
  fixed[1].classList.remove('item');
  seen.reclassed = lengths();
  while (items.length) items[0].removeAttribute('class');
  seen.visited = [];
  nodes.forEach((node, index) => {
    seen.visited.push(index + node.nodeName);
    if (node.nodeType === 3) node.remove();
  });
  seen.afterLoop = lengths();
  while (list.children.length > 1) list.children[0].remove();
  while (list.firstChild) list.removeChild(list.lastChild);
  seen.emptied = lengths();

  list.innerHTML = '<li><ul><li>inner</li></ul></li><li>outer</li>';
  seen.nested = [tags.length, tags[0].remove(), tags.length, tags[0].textContent];

  const { links } = document;
  const before = links.length;
  document.querySelector('a[name]').href = '/end';
  seen.links = [before, links.length];
  return seen;
};
