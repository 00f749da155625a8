// node:path.

const path = require('path');

const PATHS = [
  '',
  '.',
  '..',
  '/',
  'a',
  'a/',
  '/a',
  '/a/b.c/',
  'a//b/../c.tar.gz',
  '../../a',
  '/../a',
  '.env',
  'a/.env.local',
  'a.',
  './',
  'a/../',
];

module.exports = async () => {
  const each = (run) => Object.fromEntries(PATHS.map((text) => [text, run(text)]));
  return {
    normalize: each(path.normalize),
    dirname: each(path.dirname),
    basename: each(path.basename),
    extname: each(path.extname),
    parse: each(path.parse),
    isAbsolute: each(path.isAbsolute),
    join: each((text) => path.join('x', '', text)),
    resolve: each((text) => path.resolve('/x/y', text)),
    relative: each((text) => path.relative('/a/b', path.resolve('/', text))),
    suffix: [path.basename('/a/b.md', '.md'), path.basename('/a/.md', '.md')],
    format: [path.format({ dir: 'a', name: 'b', ext: 'c' }), path.format({ root: '/', base: 'b' })],
    resolvesFromTheWorkingFolder: path.resolve('a') === path.join(process.cwd(), 'a'),
    posix: [path.posix === path, require('node:path/posix') === path, path.sep, path.win32.sep],
    wrongType: await (async () => path.join('a', undefined))().catch((error) => error.message),
  };
};
