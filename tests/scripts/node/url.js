// URL, URLSearchParams, node:url and node:querystring.

const querystring = require('querystring');
const url = require('url');

const ADDRESSES = [
  'https://us%40er:pw@Example.com:8080/a b/c?x=1&x=2&y#top',
  'http://example.com',
  'http://[::1]:80?q',
  '/blog/post?draft=1',
  '//cdn.example.com/a.js',
  'a/b#c',
  'mailto:me@example.com',
  'file:///a/b',
  'https://bücher.example/ä',
  '?q=a b',
  '',
];
const TARGETS = ['x', '../x', './', '..', '/x', '?q', '#h', '', '//other.org/x', 'ftp://other.org'];

class Sorted extends URLSearchParams {
  *[Symbol.iterator]() {
    yield* [...this.keys()].sort();
  }
}

module.exports = async () => {
  const address = new URL('../b?x=1#h', 'https://example.com/a/c/d');
  const steps = [address.href];
  address.searchParams.append('y', 'a b&é');
  steps.push(address.href);
  address.search = '?z=1';
  steps.push([...address.searchParams]);
  address.searchParams.delete('z');
  Object.assign(address, { pathname: '/p q', port: 81, hash: '' });
  steps.push(JSON.stringify(address), address.origin);

  const params = new URLSearchParams('?b=2&a=%zz&b=1+1&c&e=%C3%A9=');
  const parsed = [...params];
  params.set('b', "(~'!*)");
  params.sort();
  return {
    steps,
    parsed,
    params: [String(params), params.size, params.get('none'), params.has('c', '')],
    fromOthers: [{ a: 1, b: [2, 3] }, [['a', 'b']], new Map([['c', 'd']]), params].map((init) =>
      String(new URLSearchParams(init)),
    ),
    invalid: await (async () => new URL('/a'))().catch((error) => [
      error.name,
      error.code,
      error.message,
    ]),
    canParse: [URL.canParse('/a'), URL.canParse('/a', 'http://b')],
    subclassed: [...new Sorted('b=1&a=2')],
    sameClass: url.URL === URL,
    toFileUrl: url.pathToFileURL('/a b/#é%?/').href,
    toPath: url.fileURLToPath('file:///a%20b/%C3%A9'),
    legacy: ADDRESSES.map((text) => ({ ...url.parse(text) })),
    legacyQuery: url.parse(ADDRESSES[0], true).query,
    resolved: ['http://h.org/a/b/c?d#e', '/a/b', 'a/b'].map((base) =>
      TARGETS.map((target) => url.resolve(base, target)),
    ),
    formatted: [
      url.format({
        protocol: 'https',
        hostname: 'h',
        port: 1,
        pathname: 'a',
        query: { b: [1, 2] },
      }),
      url.format(new URL(ADDRESSES[0]), { auth: false, fragment: false }),
    ],
    query: querystring.parse('a=1&a=2&b=x+y%21&c&=d&e=%'),
    customQuery: querystring.parse('a:1;b:2', ';', ':'),
    stringified: querystring.stringify({ a: [1, 'é'], b: null, c: "x y'", d: {}, e: [] }),
  };
};
