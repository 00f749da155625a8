// node:events, timers, abort signals and the process.

const EventEmitter = require('events');
const os = require('os');
const timers = require('timers/promises');
const { inherits, promisify } = require('util');

module.exports = async () => {
  function Older() {
    EventEmitter.call(this);
  }
  inherits(Older, EventEmitter);
  const heard = [];
  const emitter = new Older();
  const listener = (value) => heard.push(`on ${value}`);
  emitter.on('a', listener).once('a', (value) => heard.push(`once ${value}`));
  emitter.prependListener('a', () => heard.push('first'));
  emitter.emit('a', 1);
  emitter.off('a', listener).emit('a', 2);
  const newer = new (class extends EventEmitter.EventEmitter {})();
  setImmediate(() => newer.emit('b', 1, 2));
  const awaited = await EventEmitter.once(newer, 'b');

  const channel = require('diagnostics_channel').channel('test');
  channel.subscribe((message, name) => heard.push(`${name} ${message}`));
  channel.publish(3);

  const order = [];
  setTimeout((value) => order.push(value), 40, 'late');
  setTimeout(() => order.push('early'), 10);
  clearTimeout(setTimeout(() => order.push('cleared'), 1));
  clearTimeout(Number(setTimeout(() => order.push('cleared by number'), 1)));
  process.nextTick((value) => order.push(value), 'tick');
  order.push('now');
  await timers.setTimeout(60);
  let ticks = 0;
  await new Promise((done) => {
    const interval = setInterval(() => ++ticks === 3 && done(clearInterval(interval)), 1);
  });

  const controller = new AbortController();
  const aborted = timers.setTimeout(5000, null, { signal: AbortSignal.any([controller.signal]) });
  controller.abort();
  const abortedWait = await aborted.catch((error) => [error.name, error.code]);
  const timeout = AbortSignal.timeout(1);
  await timers.setTimeout(20);
  process.env.STILLPAGE_TEST = 1;

  return {
    heard,
    awaited,
    listeners: [
      emitter.listenerCount('a'),
      emitter.eventNames(),
      emitter.removeAllListeners().emit('a'),
    ],
    unhandled: await (async () => emitter.emit('error', new Error('lost')))().catch(String),
    order,
    ticks,
    unref: setTimeout(() => {}, 1)
      .unref()
      .hasRef(),
    promisified: await promisify(setTimeout)(1, 'value'),
    abortedWait,
    reasons: [controller.signal.reason.name, timeout.reason.name],
    variable: process.env.STILLPAGE_TEST,
    process: [
      String(process),
      process === require('process'),
      process.platform === os.platform(),
      process.version.split('.')[0],
      typeof process.hrtime.bigint(),
      process.hrtime(process.hrtime())[0],
    ],
    others: [
      global === globalThis,
      os.EOL,
      os.cpus().length > 0,
      require('tty').isatty(99),
      performance.now() >= 0,
    ],
  };
};
