// Renders the shop with stillpage, Angular's own prerender and Scully, and prints the ratios.
// Usage: node bench/run.js [products] [rounds]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { compare } from './compare.js';
import { measureConfigs } from './config.js';
import { measure, median } from './measure.js';
import { BROWSER_FLAGS, freePorts, runScully, SCULLY_HOME } from './scully.js';

/** @typedef {import('./measure.js').Run} Run */

const PRODUCTS = Number(process.argv[2] ?? 1000);
const ROUNDS = Number(process.argv[3] ?? 3);
const SCULLY_PAGES = Math.min(200, PRODUCTS);
const SCULLY_THREADS = [2, 4, 8, 16];
const SCULLY_FLAGS = ['--pjFirst', '--project', 'shop', '--stats'];

const bench = import.meta.dirname;
const root = join(bench, '..');
const dist = join(bench, 'dist');
const binary = join(root, 'target/release/stillpage');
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
  return measure([binary, '--dist', app], project);
}

/** Makes a Scully project of the shop's ng-lib build. @type {(threads: number) => Promise<void>} */
async function writeScullyProject(threads) {
  remove(join(SCULLY_HOME, 'dist'));
  cpSync(join(dist, 'scully/browser'), join(SCULLY_HOME, 'dist/app'), { recursive: true });
  const config = {
    projectName: 'shop',
    distFolder: './dist/app',
    sourceRoot: './dist/sources',
    outDir: './dist/static',
    routes: {},
    extraRoutes: routes.slice(1, SCULLY_PAGES),
    defaultPostRenderers: ['seoHrefOptimise'],
    maxRenderThreads: threads,
    puppeteerLaunchOptions: { args: BROWSER_FLAGS },
    ...(await freePorts()),
  };
  const source = `import '@scullyio/scully-plugin-puppeteer';\nexport const config = ${JSON.stringify(config)};`;
  writeFileSync(join(SCULLY_HOME, 'scully.shop.config.ts'), source);
}

/** @type {(threads: number) => Promise<Run & { threads: number, renderSeconds: number }>} */
async function scully(threads) {
  await writeScullyProject(threads);
  const run = await runScully(SCULLY_FLAGS, SCULLY_HOME);
  const stats = JSON.parse(readFileSync(join(SCULLY_HOME, 'scullyStats.json'), 'utf8'));
  return { ...run, threads, renderSeconds: Number(stats.renderingPages) };
}

/** @type {(threads: number) => Promise<Run>} */
async function stillpageAsScully(threads) {
  await writeScullyProject(threads);
  return measure([binary, ...SCULLY_FLAGS], SCULLY_HOME);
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
const runs = { small: [], client: [], prerender: [], ours: [], dropIn: [] };
for (let round = 0; round < ROUNDS; round++) {
  runs.small.push(await shown('stillpage, 3 pages', stillpage(smallApp)));
  runs.client.push(await shown('Angular, client only', angular('client')));
  runs.prerender.push(await shown('Angular, with prerender', angular('prerender')));
  runs.ours.push(await shown('stillpage', stillpage(app)));
}
const site = join(dist, 'stillpage/dist/static');
compare(site, join(dist, 'prerender/browser'), routes);

// This also fills the cache with the engine that runs a Scully config.
const configs = await measureConfigs(binary, smallApp, join(dist, 'configs'));

await angular('scully');
const checkScullyProject = () =>
  compare(site, join(SCULLY_HOME, 'dist/static'), routes.slice(0, SCULLY_PAGES));
const scullyRuns = [];
for (const threads of SCULLY_THREADS) {
  scullyRuns.push(await shown(`Scully, ${threads} threads`, scully(threads)));
  checkScullyProject();
}
const [best] = scullyRuns.toSorted((a, b) => a.seconds - b.seconds);
for (let round = 0; round < ROUNDS; round++) {
  runs.dropIn.push(await shown("stillpage, Scully's project", stillpageAsScully(best.threads)));
  checkScullyProject();
}

const [small, client, prerender, ours, dropIn] = Object.values(runs).map((all) =>
  median(all, (run) => run.seconds),
);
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
${row("stillpage, with Scully's app and config, whole process", SCULLY_PAGES, dropIn.seconds, dropIn)}

stillpage's host process peaked at ${ours.ownMb.toFixed(0)} MB. Three pages took ${small.seconds.toFixed(2)} s.
With Scully's app and config, it was ${(best.seconds / dropIn.seconds).toFixed(1)} times as fast as Scully's best (target: 5).
A TypeScript config added ${((configs.typescript - configs.json) * 1000).toFixed(0)} ms to a build of ${configs.json.toFixed(2)} s (target: under 150 ms).`);
