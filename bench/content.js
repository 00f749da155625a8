// Measures the work outside the browser for a blog: a whole build in which a plugin stands in for it.
// Usage: node bench/content.js [rounds]
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { measure, median } from './measure.js';

const ROUNDS = Number(process.argv[2] ?? 3);
const SIZES = [4000, 40_000];

const target = join(import.meta.dirname, '../target');
const project = join(import.meta.dirname, 'dist/content');

/** @type {(path: string, text: string) => void} */
function write(path, text) {
  mkdirSync(join(project, path, '..'), { recursive: true });
  writeFileSync(join(project, path), text);
}

/** @type {(path: string) => string} */
const read = (path) => readFileSync(join(project, path), 'utf8');

const SENTENCE = 'A sentence of *ordinary* length, with some `code`, as a post would have it. ';
const CODE = `export class Part implements OnInit {
  private readonly http = inject(HttpClient); // Asked once.
  items = signal<Item[]>([]);

  async load(page = 1): Promise<void> {
    const reply = await firstValueFrom(this.http.get<Item[]>('/api/items?page=' + page));
    this.items.set(reply.filter((item) => item.stock > 0));
  }
}`;

/** About 700 words, with six headings, three blocks of code, links and a table. @param {number} n */
function post(n) {
  /** @param {number} part */
  const section = (part) => `## Part ${part} of post ${n}

${SENTENCE.repeat(4)}[An earlier post](post-${Math.floor(n / 2)}.md), and [the top](#part-1-of-post-${n}).

${SENTENCE.repeat(3)}

${part % 2 ? `\`\`\`ts\n${CODE}\n\`\`\`` : '- One\n- Two, with [a source](https://example.com)\n- **Three**'}
`;
  const date = new Date(Date.UTC(2000, 0, 1) + n * 3_600_000).toISOString().slice(0, 10);
  return `---
title: Post ${n}
description: A sentence or so, which says what the post is about.
date: ${date}
tags: [news, topic-${n % 50}]
---

${[1, 2, 3, 4, 5, 6].map(section).join('\n')}
| A | B |
|---|---|
| 1 | 2 |
`;
}

rmSync(project, { recursive: true, force: true });
write('app/index.html', '<base href="/"><app-root></app-root>');
// What the browser would hand over: an app's frame, with a menu, around the place for the content.
const menu =
  '<li _ngcontent-ng-c1234567890=""><a href="/about" class="item">A link</a></li>'.repeat(40);
write(
  'page.html',
  `<!DOCTYPE html><html><head><base href="/"><title>Blog</title></head><body><app-root><ul>${menu}</ul>
<article><scully-content _ngcontent-ng-c1234567890=""></scully-content></article></app-root></body></html>`,
);
write(
  'stillpage.config.json',
  JSON.stringify({
    bareProject: true,
    distFolder: 'app',
    siteUrl: 'https://example.com',
    routes: {
      '/blog/:slug': { type: 'contentFolder', slug: { folder: 'posts' }, renderPlugin: 'posts' },
    },
    plugins: {
      posts: { allow: { read: ['page.html'] } },
      md: { options: { enableSyntaxHighlighting: true } },
      sitemap: {},
      rss: { options: { title: 'Blog' } },
    },
  }),
);
cpSync(
  join(target, 'wasm/wasm32-wasip2/plugin/bench_typical.wasm'),
  join(project, 'plugins/typical.wasm'),
);

function build() {
  for (const folder of ['dist', '.stillpage'])
    rmSync(join(project, folder), { recursive: true, force: true });
  return measure([join(target, 'release/stillpage')], project);
}

// The first run fills the plugin cache.
write('posts/post-0.md', post(0));
await build();
const rows = [];
for (const size of SIZES) {
  for (let n = 0; n < size; n++) write(`posts/post-${n}.md`, post(n));
  const runs = [];
  for (let round = 0; round < ROUNDS; round++) runs.push(await build());
  assert.match(
    read(`dist/static/blog/post-${size - 1}/index.html`),
    /class="token keyword".*href="\/blog\/post-\d+"/s,
  );
  assert.equal(read('dist/static/sitemap.xml').split('<url>').length - 1, size);
  assert.equal(read('dist/static/feed.xml').split('<content:encoded>').length - 1, 20);
  const { cpuSeconds, seconds, ownMb } = median(runs, (run) => run.cpuSeconds);
  const cells = [
    size.toLocaleString('en'),
    ((cpuSeconds * 1000) / size).toFixed(2),
    seconds.toFixed(1),
    ownMb.toFixed(0),
  ];
  rows.push(`| ${cells.join(' | ')} |`);
}
const [source, page] = ['posts/post-1.md', 'dist/static/blog/post-1/index.html'].map((file) =>
  (read(file).length / 1000).toFixed(1),
);
rmSync(project, { recursive: true });
console.log(`
A post has ${source} kB, and its page ${page} kB.

| Posts | ms of CPU a post | Seconds | Peak MB |
|---|---|---|---|
${rows.join('\n')}`);
