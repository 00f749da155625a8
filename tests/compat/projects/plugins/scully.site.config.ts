// A site that has plugins of its own, of every kind.
import { HandledRoute, ScullyConfig, setPluginConfig } from '@scullyio/scully';
import './scully/file-handler';
import { outline, stamp } from './scully/post-renderers';
import './scully/reports';
import './scully/routes';
import { api, shared } from './scully/shared';

setPluginConfig(stamp, { text: 'from the config' });

export const config: ScullyConfig = {
  ...shared,
  // The DOM plugin runs first all the same.
  defaultPostRenderers: [stamp, outline],
  routes: {
    '/blog/:slug': { type: 'contentFolder', slug: { folder: './recipes' } },
    '/pages/:name': { type: 'topics', source: `${api}/api/topics.json` },
    '/notes/:id': {
      type: 'json',
      id: { url: `${api}/api/ids.json` },
      postRenderers: [stamp],
      async preRenderer(route: HandledRoute) {
        route.exposeToPage = { transferState: { seeded: route.route } };
        route.injectToPage = { edition: 2 };
        return route.route !== '/notes/3';
      },
    },
  },
};
