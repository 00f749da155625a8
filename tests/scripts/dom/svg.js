// Elements and attributes outside HTML's namespace.
module.exports = (dom) => {
  const { document } = dom.window;
  const seen = {};
  const [SVG, XLINK] = ['http://www.w3.org/2000/svg', 'http://www.w3.org/1999/xlink'];
  const svg = document.querySelector('svg');
  const use = svg.querySelector('use');

  seen.names = Array.from(svg.querySelectorAll('*'), (each) => [each.tagName, each.namespaceURI]);
  seen.links = Array.from(svg.querySelectorAll('a'), (link) => typeof link.pathname);
  seen.className = [svg.className.baseVal, svg.classList.contains('icon')];
  seen.xlink = [use.getAttributeNS(XLINK, 'href'), use.getAttributeNS(null, 'href')];
  seen.attribute = ['name', 'prefix', 'localName'].map((key) => use.attributes[0][key]);
  use.setAttributeNS(XLINK, 'href', '#other');

  const icon = document.createElementNS(SVG, 'svg');
  icon.setAttribute('viewBox', '0 0 16 16');
  icon.setAttributeNS(null, 'width', 16);
  for (const name of ['path', 'clipPath', 'a', 'title', 'use']) {
    icon.appendChild(document.createElementNS(SVG, name));
  }
  icon.lastChild.setAttributeNS(XLINK, 'xlink:href', '#fade');
  icon.querySelector('a').setAttributeNS(XLINK, 'href', '/plain');
  icon.insertAdjacentHTML('beforeend', '<circle r="1"/><g/>');
  document.querySelector('h2').append(icon);
  seen.made = Array.from(icon.children, (each) => [each.tagName, each.ownerSVGElement === icon]);
  return seen;
};
