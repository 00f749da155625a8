// A site that uses official plugin packages, and keeps its state inline.
import { ScullyConfig, setPluginConfig } from '@scullyio/scully';
import { baseHrefRewrite } from '@scullyio/scully-plugin-base-href-rewrite';
import { getFlashPreventionPlugin } from '@scullyio/scully-plugin-flash-prevention';
import { removeScripts } from '@scullyio/scully-plugin-remove-scripts';
import 'prismjs/components/prism-python';
import { api, shared } from './scully/shared';

setPluginConfig('md', { enableSyntaxHighlighting: true });
setPluginConfig(baseHrefRewrite, { href: '/site/' });
setPluginConfig(removeScripts, { keepSrc: ['polyfills'] });

export const config: ScullyConfig = {
  ...shared,
  inlineStateOnly: true,
  extraRoutes: ['/pages/own-base', '/pages/same-base'],
  defaultPostRenderers: [baseHrefRewrite],
  routes: {
    '/notes/:id': {
      type: 'json',
      id: { url: `${api}/api/ids.json` },
      postRenderers: [removeScripts],
    },
    '/blog/:slug': {
      type: 'contentFolder',
      slug: { folder: './posts' },
      postRenderers: [getFlashPreventionPlugin({ appLoadedClass: 'ready' })],
    },
    '/pages/own-base': { type: 'default', baseHref: '/own/' },
    '/pages/same-base': { type: 'default', baseHrefPredicate: () => false },
    '/old-note': { type: 'ignored' },
    '/old-post': { type: 'ignored' },
  },
};
