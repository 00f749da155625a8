// The properties that stand for attributes.
module.exports = (dom, JSDOM) => {
  const { document } = dom.window;
  const seen = {};
  const PARTS = 'href origin protocol username host hostname port pathname search hash'.split(' ');
  const partsOf = (link) => PARTS.map((part) => link[part]);
  const links = document.querySelectorAll('nav a');

  seen.links = Array.from(links, partsOf);
  seen.link = [`${links[2]}`, links[2].text, links[2].target, [...links[2].relList]];
  links[2].relList.add('noopener');
  Object.assign(links[2], { protocol: 'http', hostname: 'example.org', search: 'a b', hash: '' });
  links[0].pathname = '/ignored';
  const image = document.querySelector('img');
  seen.image = [image.src, image.alt, image.width, image.height];

  const placed = new JSDOM('<a href="x?y"></a><img src="//cdn.test/é.png"><a href="">', {
    url: 'https://site.test/blog/post',
  }).window.document;
  const urls = () => [partsOf(placed.links[0]), placed.links[1].href, placed.images[0].src];
  seen.withUrl = [urls(), placed.location.pathname];
  placed.head.innerHTML = '<base href="/docs/">';
  seen.withBase = [urls(), placed.querySelector('base').href];
  placed.querySelector('base').href = 'https://other.test';
  seen.withNewBase = urls();

  const made = {
    a: { href: '/x', target: '_blank', rel: 'me', download: '', hreflang: 'de', text: 'X' },
    div: { id: 'd', className: 'c', title: 't', lang: 'fr', dir: 'rtl', hidden: true, tabIndex: 2 },
    span: { href: 'ignored', draggable: true, translate: false, hidden: false },
    img: { src: 'a.png', srcset: 'b.png 2x', sizes: '1px', width: '20', height: 10.7, alt: '' },
    iframe: { src: 'about:blank', width: '100%', allowFullscreen: true, frameBorder: 0 },
    link: { rel: 'preload', href: 'f.woff', type: 'font/woff', crossOrigin: '', as: 'font' },
    meta: { name: 'n', content: 'c', httpEquiv: 'refresh', property: 'og:title' },
    script: { src: 's.js', defer: true, async: true, type: 'module', crossOrigin: 'anonymous' },
    video: { src: 'v.mp4', controls: true, muted: true, playsInline: true, poster: 'p.png' },
    label: { htmlFor: 'q' },
    time: { dateTime: '2020-01-01' },
    details: { open: true },
    ol: { start: 3, reversed: true },
  };
  for (const [name, properties] of Object.entries(made)) {
    const element = Object.assign(document.createElement(name), properties);
    seen[name] = [element.outerHTML, Object.keys(properties).map((key) => element[key])];
  }
  return seen;
};
