// Marks the links that leave the site. Its types are in stillpage.d.ts, beside this file.
import { type HandledRoute, type JSDOM, getMyConfig, registerPlugin } from 'stillpage';

/** From `plugins.my-plugin.options` in the config. */
interface Options {
  rel?: string;
}

function markLinks(dom: JSDOM, route: HandledRoute): JSDOM {
  const { rel = 'noopener' } = getMyConfig<Options>(markLinks);
  for (const link of dom.window.document.querySelectorAll('a[href^="http"]')) {
    link.setAttribute('rel', rel);
    link.setAttribute('data-from', route.route);
  }
  return dom;
}

registerPlugin('postProcessByDom', 'my-plugin', markLinks);
