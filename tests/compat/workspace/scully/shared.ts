// What the projects' configs have in common.
import { ScullyConfig } from '@scullyio/scully';
import '@scullyio/scully-plugin-puppeteer';

export const api = process.env.COMPAT_API;

// Free ports, so that Scully does not take some other server for its own.
const [appPort, staticPort, reloadPort] = process.env.COMPAT_PORTS.split(',').map(Number);

export const shared: ScullyConfig = {
  projectRoot: './src',
  projectName: 'site',
  outDir: './dist/static',
  proxyConfig: 'proxy.conf.js',
  appPort,
  staticPort,
  reloadPort,
  puppeteerLaunchOptions: { args: process.env.COMPAT_BROWSER_FLAGS.split(' ') },
  routes: {},
};
