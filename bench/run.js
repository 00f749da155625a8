// Renders the shop with stillpage, Angular's own prerender and Scully, and prints the ratios.
// Usage: node bench/run.js [products] [rounds]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { compare } from './compare.js';
import { measure, median } from './measure.js';

/** @typedef {import('./measure.js').Run} Run */

const PRODUCTS = Number(process.argv[2] ?? 1000);
const ROUNDS = Number(process.argv[3] ?? 3);
const SCULLY_PAGES = Math.min(200, PRODUCTS);
const SCULLY_THREADS = [2, 4, 8, 16];

const bench = import.meta.dirname;
const root = join(bench, '..');
const dist = join(bench, 'dist');
const routes = ['/', '/about', ...Array.from({ length: PRODUCTS }, (_, n) => `/products/${n + 1}`)];

/** @type {(path: string) => void} */
const remove = (path) => rmSync(path, { recursive: true, force: true });

/** @type {(count: number, folder: string) => void} */
function writeCatalogue(count, folder) {
  execFileSync('node', [join(root, 'examples/shop/catalogue.js'), String(count), folder]);
}

/** @type {(configuration: string) => Promise<Run>} */
function angular(configuration) {
  remove(join(dist, configuration));
  const command = [join(root, 'node_modules/.bin/ng'), 'build', '-c', configuration];
  return measure(command, bench, { NG_BUILD_MAX_WORKERS: '2' });
}

/** Runs the example's own config, from an empty output. @type {(app: string) => Promise<Run>} */
function stillpage(app) {
  const project = join(dist, 'stillpage');
  remove(project);
  mkdirSync(project);
  cpSync(join(root, 'examples/shop/stillpage.config.json'), join(project, 'stillpage.config.json'));
  return measure([join(root, 'target/release/stillpage'), '--dist', app], project);
}

/** @type {(threads: number) => Promise<Run & { threads: number, renderSeconds: number }>} */
async function scully(threads) {
  const project = join(bench, 'scully');
  remove(join(project, 'dist'));
  cpSync(join(dist, 'scully/browser'), join(project, 'dist/app'), { recursive: true });
  const config = {
    projectName: 'shop',
    distFolder: './dist/app',
    sourceRoot: './dist/sources',
    outDir: './dist/static',
    routes: {},
    extraRoutes: routes.slice(1, SCULLY_PAGES),
    defaultPostRenderers: ['seoHrefOptimise'],
    maxRenderThreads: threads,
    puppeteerLaunchOptions: {
      args: [
        '--disable-background-networking',
        ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      ],
    },
  };
  const source = `import '@scullyio/scully-plugin-puppeteer';\nexport const config = ${JSON.stringify(config)};`;
  writeFileSync(join(project, 'scully.shop.config.ts'), source);
  const browser = execFileSync('which', ['chromium-headless-shell'], { encoding: 'utf8' }).trim();
  const command = [
    'node_modules/.bin/scully',
    '--pjFirst',
    '--project',
    'shop',
    '--noPrompt',
    '--stats',
  ];
  const run = await measure(command, project, { SCULLY_PUPPETEER_EXECUTABLE_PATH: browser });
  const stats = JSON.parse(readFileSync(join(project, 'scullyStats.json'), 'utf8'));
  return { ...run, threads, renderSeconds: Number(stats.renderingPages) };
}

/** @type {<T extends Run>(label: string, run: Promise<T>) => Promise<T>} */
async function shown(label, run) {
  console.log(`${label}: ${(await run).seconds.toFixed(2)} s`);
  return run;
}

writeCatalogue(PRODUCTS, join(dist, 'data'));
await angular('client');
const [app, smallApp] = [join(dist, 'client'), join(dist, 'small')];
remove(smallApp);
cpSync(join(app, 'browser'), smallApp, { recursive: true });
writeCatalogue(1, smallApp);

// The first run fills the plugin cache.
await stillpage(smallApp);
/** @type {Record<string, Run[]>} */
const runs = { small: [], client: [], prerender: [], ours: [] };
for (let round = 0; round < ROUNDS; round++) {
  runs.small.push(await shown('stillpage, 3 pages', stillpage(smallApp)));
  runs.client.push(await shown('Angular, client only', angular('client')));
  runs.prerender.push(await shown('Angular, with prerender', angular('prerender')));
  runs.ours.push(await shown('stillpage', stillpage(app)));
}
const site = join(dist, 'stillpage/dist/static');
compare(site, join(dist, 'prerender/browser'), routes);

await angular('scully');
const scullyRuns = [];
for (const threads of SCULLY_THREADS) {
  scullyRuns.push(await shown(`Scully, ${threads} threads`, scully(threads)));
  compare(site, join(bench, 'scully/dist/static'), routes.slice(0, SCULLY_PAGES));
}

const [small, client, prerender, ours] = Object.values(runs).map((all) =>
  median(all, (run) => run.seconds),
);
const [best] = scullyRuns.toSorted((a, b) => a.seconds - b.seconds);
const ourRate = routes.length / ours.seconds;

/** @type {(tool: string, pages: number, seconds: number, run: Run) => string} */
const row = (tool, pages, seconds, { totalMb }) =>
  `| ${tool} | ${pages} | ${seconds.toFixed(1)} | ${(pages / seconds).toFixed(1)} | ${(ourRate / (pages / seconds)).toFixed(2)}× | ${totalMb.toFixed(0)} |`;

console.log(`
${availableParallelism()} cores, ${cpus()[0].model}. All three tools made pages that say the same.

| Tool | Pages | Seconds | Pages/s | stillpage's ratio | Peak MB, all processes |
|---|---|---|---|---|---|
${row('stillpage, whole process', routes.length, ours.seconds, ours)}
${row("Angular's prerender, time added to the build", routes.length, prerender.seconds - client.seconds, prerender)}
${row(`Scully, ${best.threads} threads, whole process`, SCULLY_PAGES, best.seconds, best)}
${row(`Scully, ${best.threads} threads, rendering alone`, SCULLY_PAGES, best.renderSeconds, best)}

stillpage's host process peaked at ${ours.ownMb.toFixed(0)} MB. Three pages took ${small.seconds.toFixed(2)} s.`);
