// Notes what the hooks of the whole build are given, and saves that in the output.
import { getHandledRoutes, HandledRoute, registerPlugin, scullyConfig } from '@scullyio/scully';
import { existsSync, writeFileSync } from 'fs';
import { basename, join } from 'path';

const events: string[] = [];

const describe = ({ route, type, title, data, templateFile, config }: HandledRoute) => ({
  route,
  type,
  title,
  data,
  file: templateFile && basename(templateFile),
  router: config?.type,
  hasPage: existsSync(join(scullyConfig.outDir, route, 'index.html')),
});

registerPlugin('beforeAll', 'start', async () => {
  events.push(`started ${scullyConfig.projectName}`);
});

registerPlugin('routeDiscoveryDone', 'count', async (routes) => {
  events.push(`found ${routes.length} of ${(await getHandledRoutes()).length}`);
});

registerPlugin('allDone', 'report', async (routes) => {
  const report = { events, routes: routes.map(describe) };
  writeFileSync(join(scullyConfig.outDir, 'report.json'), JSON.stringify(report));
});
