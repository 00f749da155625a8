// Finding the way from node to node.
module.exports = (dom) => {
  const { document, NodeFilter } = dom.window;
  const seen = {};
  const [main, text, list] = ['main', '#text', '#list'].map((each) => document.querySelector(each));
  const name = (node) => node && node.nodeName;
  const all = (step) => {
    const names = [];
    for (let node = step(); node; node = step()) names.push(node.nodeName);
    return names.join();
  };

  seen.siblings = [text.previousSibling, text.nextElementSibling, list.nextSibling].map(name);
  seen.children = [text.firstChild, text.lastElementChild, main.firstElementChild].map(name);
  seen.top = [document.documentElement.parentElement, text.getRootNode()].map(name);
  seen.counts = [list.childElementCount, list.hasChildNodes(), text.firstChild.hasChildNodes()];
  seen.contains = [main, text, list, null].map((each) => text.contains(each));
  seen.positions = [main, text, list, text.firstChild, document.head].map((each) =>
    text.compareDocumentPosition(each),
  );
  seen.apart = text.compareDocumentPosition(document.createElement('p')) & 33;
  seen.selectors = [text.matches('h2 + p'), name(text.closest('app-root')), text.closest('ul')];
  seen.scope = main.querySelectorAll(':scope > h2').length;

  const verdicts = { UL: NodeFilter.FILTER_SKIP, P: NodeFilter.FILTER_REJECT };
  const acceptNode = (node) => verdicts[node.nodeName] ?? NodeFilter.FILTER_ACCEPT;
  const walker = document.createTreeWalker(main, NodeFilter.SHOW_ELEMENT, { acceptNode });
  seen.forward = all(() => walker.nextNode());
  seen.backward = all(() => walker.previousNode());
  seen.first = name(walker.firstChild());
  seen.across = all(() => walker.nextSibling());
  seen.back = all(() => walker.previousSibling());
  seen.up = all(() => walker.parentNode());
  seen.last = name(walker.lastChild());

  const iterator = document.createNodeIterator(text);
  seen.iterated = [all(() => iterator.nextNode()), all(() => iterator.previousNode())];
  const comments = document.createNodeIterator(document, NodeFilter.SHOW_COMMENT, () => true);
  seen.comments = [];
  for (let node = comments.nextNode(); node; node = comments.nextNode()) {
    seen.comments.push(node.data);
    node.remove();
  }
  return seen;
};
