// Queues Google's first two commands for its script, which wants `arguments` objects.
/** @type {unknown[]} */
const queue = Reflect.get(window, 'dataLayer') ?? [];
/** @type {(...command: unknown[]) => void} */
const gtag = function () {
  queue.push(arguments);
};
Object.assign(window, { dataLayer: queue, gtag });
gtag('js', new Date());
gtag('config', settings.id);
