// Attributes, and their views as lists and records.
module.exports = (dom) => {
  const { document } = dom.window;
  const seen = {};
  const nav = document.getElementById('menu');
  const { attributes, classList, dataset } = nav;
  const failure = (action) => {
    try {
      return action();
    } catch (error) {
      return error.name;
    }
  };

  nav.setAttribute('ARIA-Label', 5);
  nav.setAttribute('title', 'say "a" & b');
  seen.read = [nav.getAttribute('aria-label'), nav.getAttribute('no'), nav.hasAttribute('ID')];
  seen.toggled = [nav.toggleAttribute('inert'), nav.toggleAttribute('title', false)];
  seen.names = [nav.getAttributeNames(), nav.hasAttributes(), attributes.length];
  seen.map = [attributes.id.value, attributes[1].nodeName, attributes.getNamedItem('no')];
  seen.same = attributes[0] === nav.getAttributeNode('id');
  attributes.id.value = 'top';
  const made = document.createAttribute('Role');
  made.value = 'menu';
  seen.set = [nav.setAttributeNode(made), made.ownerElement === nav, nav.id];

  const root = document.querySelector('app-root');
  for (const attribute of [...root.attributes]) {
    root.removeAttribute(attribute.name);
    root.setAttribute(`data-${attribute.name}`, attribute.value);
  }
  const image = document.querySelector('img');
  while (image.attributes.length) image.removeAttributeNode(image.attributes[0]);

  classList.add('a', 'menu', 'b');
  classList.remove('wide', 'no');
  seen.classes = [[...classList], classList.length, classList[1], `${classList}`];
  seen.toggles = [classList.toggle('a'), classList.toggle('b', 1), classList.toggle('c', false)];
  seen.replaced = [classList.replace('b', 'c'), classList.replace('b', 'd'), nav.className];
  seen.badClasses = ['', 'a b'].map((token) => failure(() => classList.add(token)));
  image.classList.remove('no');
  document.querySelector('li').classList.remove('item');

  dataset.userName = 7;
  seen.dataset = [{ ...dataset }, 'itemCount' in dataset, typeof dataset.no];
  delete dataset.itemCount;
  seen.badKey = failure(() => (dataset['a-b'] = 1));
  return seen;
};
