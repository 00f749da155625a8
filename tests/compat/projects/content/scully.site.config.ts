// A site of Scully's built-in plugins alone: content, the json router, state and manual idle.
import { RouteTypes, ScullyConfig } from '@scullyio/scully';
import { api, shared } from './scully/shared';

export const config: ScullyConfig = {
  ...shared,
  defaultPostRenderers: ['seoHrefOptimise'],
  extraRoutes: [
    '/old-post',
    '/slow/manual',
    '/pages/text',
    Promise.resolve(['/pages/function', '/pages/ignored']),
  ],
  routes: {
    '/blog/:slug': { type: RouteTypes.contentFolder, slug: { folder: './posts' } },
    '/notes/:id': {
      type: RouteTypes.json,
      id: {
        url: `${api}/api/notes.json`,
        headers: { 'x-reader': 'config' },
        resultsHandler: ({ rows }: { rows: { isPublic: boolean }[] }) =>
          rows.filter((row) => row.isPublic),
        property: 'key.id',
      },
    },
    '/slow/manual': { type: 'default', manualIdleCheck: true },
    '/pages/ignored': { type: 'ignored' },
    '/pages/text': {
      type: 'default',
      postRenderers: ['contentText'],
      contentType: 'md',
      content: '## From the config\n\nWith *emphasis*.',
    },
    '/pages/function': {
      type: 'default',
      postRenderers: ['contentText', 'seoHrefOptimise'],
      contentType: 'html',
      content: async ({ route }: { route: string }) => `<p>Made for ${route}</p>`,
    },
  },
};
