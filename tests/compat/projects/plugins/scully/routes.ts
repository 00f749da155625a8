// A router with a validator, and two steps over the route list whose order matters.
import { ContentTextRoute, httpGetJson, registerPlugin, routeSplit } from '@scullyio/scully';

async function topics(pattern: string, config: { source: string }): Promise<ContentTextRoute[]> {
  const { createPath } = routeSplit(pattern);
  const names = (await httpGetJson(config.source)) as string[];
  return names.map((name) => ({
    route: createPath(name),
    type: 'contentText',
    title: `About ${name}`,
    data: { letters: name.length },
    contentType: 'md',
    content: `## All of ${name}`,
  }));
}

registerPlugin('router', 'topics', topics, async ({ source }) => (source ? [] : ['no source']));

registerPlugin(
  'routeProcess',
  'number',
  async (routes) => routes.map((route, place) => ({ ...route, data: { ...route.data, place } })),
  200,
);

registerPlugin(
  'routeProcess',
  'order',
  async (routes) =>
    routes
      .filter(({ route }) => !route.startsWith('/old-'))
      .sort((a, b) => (a.route < b.route ? 1 : -1)),
  50,
);
