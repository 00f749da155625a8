// Putting nodes in, moving them and taking them out.
module.exports = (dom) => {
  const { document } = dom.window;
  const seen = {};
  const tag = (name) => document.createElement(name);
  const attempt = (name, edit) => {
    const box = tag('div');
    box.innerHTML = '<a></a>1<b></b><i></i>';
    const [nodes, elements] = [box.childNodes, box.children];
    let error = null;
    try {
      edit(box, ...elements);
    } catch (thrown) {
      error = thrown.name;
    }
    const names = (list) => Array.from(list, (node) => node.nodeName).join();
    seen[name] = [box.innerHTML, names(nodes), names(elements), error];
  };

  attempt('appendMoves', (box, a) => box.appendChild(a));
  attempt('moveInside', (box, a, b) => b.appendChild(a));
  attempt('insertBefore', (box, a, b, i) => box.insertBefore(i, a));
  attempt('insertBeforeNull', (box) => box.insertBefore(tag('u'), null));
  attempt('insertBeforeItself', (box, a) => box.insertBefore(a, a));
  attempt('replaceChild', (box, a, b) => box.replaceChild(tag('u'), b));
  attempt('replaceChildWithNext', (box, a, b, i) => box.replaceChild(i, b));
  attempt('replaceChildWithItself', (box, a) => box.replaceChild(a, a));
  attempt('append', (box, a) => box.append('<', a, 5, null));
  attempt('prepend', (box, a, b) => box.prepend(b, a, 'x'));
  attempt('before', (box, a, b, i) => b.before(i, 'x', a));
  attempt('beforeWithItself', (box, a, b, i) => b.before(b, 'x', i));
  attempt('after', (box, a, b, i) => b.after('x', i, a));
  attempt('replaceWith', (box, a, b) => b.replaceWith('x', a));
  attempt('replaceWithItself', (box, a, b) => b.replaceWith('x', b, 'y'));
  attempt('unwrap', (box, a, b) => {
    b.append('x', tag('u'));
    b.replaceWith(...b.childNodes);
  });
  attempt('wrap', (box, a, b) => b.parentNode.insertBefore(tag('p'), b).appendChild(b));
  attempt('replaceChildren', (box, a, b) => box.replaceChildren(b, 'x'));
  attempt('remove', (box, a) => [a.remove(), a.remove()]);
  attempt('textContent', (box) => (box.textContent = '<&>'));
  attempt('noText', (box) => (box.textContent = null));
  attempt('innerHTML', (box) => (box.innerHTML = '<p>a<p>b'));
  attempt('noHTML', (box) => (box.innerHTML = null));
  attempt('addHTML', (box) => (box.innerHTML += '<hr>'));
  attempt('outerHTML', (box, a, b) => (b.outerHTML = '<u></u>x'));
  for (const place of ['beforebegin', 'afterbegin', 'beforeEnd', 'afterend', 'nowhere']) {
    attempt(`${place}HTML`, (box, a) => a.insertAdjacentHTML(place, '<u>x</u>y'));
    attempt(`${place}Element`, (box, a, b, i) => b.insertAdjacentElement(place, i));
    attempt(`${place}Text`, (box, a) => a.insertAdjacentText(place, '<'));
  }
  attempt('cycle', (box, a) => a.appendChild(box));
  attempt('notAChild', (box) => box.removeChild(tag('u')));
  attempt('notAReference', (box) => box.insertBefore(tag('u'), tag('u')));
  attempt('notANode', (box) => box.appendChild('text'));
  attempt('noParent', (box) => box.insertAdjacentHTML('afterend', 'x'));

  const list = document.getElementById('list');
  const [deep, shallow] = [list.cloneNode(true), list.cloneNode()];
  seen.clones = [deep.isEqualNode(list), shallow.isEqualNode(list), deep.isConnected];
  list.after(shallow);
  document.querySelector('tbody').insertAdjacentHTML('beforeend', '<tr><td>Ann</td></tr>');
  document.head.insertAdjacentHTML('afterend', '<p>between</p>');
  seen.sections = Array.from(document.documentElement.children, (each) => each.localName);
  return seen;
};
