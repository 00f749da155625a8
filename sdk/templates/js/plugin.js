// Marks the links that lead to other sites, and makes pages from a list in the config.
import { options } from 'stillpage:plugin/context@1.0.0';

// The engine's own would crash without a word.
globalThis.fetch = () => {
  throw new Error("fetch is not there: use send from 'stillpage:plugin/http@1.0.0'");
};

/** @type {typeof import('stillpage:plugin/manifest@1.0.0')} */
export const manifest = {
  describe: () => [
    {
      name: 'my-plugin',
      hooks: ['post-process-dom', 'router'],
      optionsSchema: JSON.stringify({
        type: 'object',
        properties: {
          className: { type: 'string', description: 'The class for links to other sites.' },
        },
        additionalProperties: false,
      }),
      settings: [],
      lifetime: 'call',
      extensions: [],
    },
  ],
};

/** @type {typeof import('stillpage:plugin/post-process-dom@1.0.0')} */
export const postProcessDom = {
  process(page) {
    const { className = 'external' } = JSON.parse(options());
    for (const link of page.root().select("a[href^='http:'], a[href^='https:']")) {
      link.addClass(className);
    }
  },
};

/** @type {typeof import('stillpage:plugin/router@1.0.0')} */
export const router = {
  validate(_pattern, config) {
    const { values } = JSON.parse(config);
    return Array.isArray(values) ? [] : [{ key: 'values', message: 'expected a list' }];
  },

  routes(pattern, config) {
    /** @type {{ values: string[] }} */
    const { values } = JSON.parse(config);
    return values.map((value) => ({
      path: pattern.replace(/:[^/]+/, encodeURIComponent(value)),
      title: String(value),
    }));
  },
};
