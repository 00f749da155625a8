// Modules that stillpage does not offer can still be imported, as packages do without using them.

const { promisify } = require('util');

module.exports = async () => {
  const { exec } = require('child_process');
  class Connection extends require('node:net').Socket {}
  return {
    kinds: [typeof exec, typeof promisify(exec), typeof Connection, typeof (await require('vm'))],
    isInstance: {} instanceof require('worker_threads').Worker,
    nested: Object.keys({ flush: require('zlib').constants.Z_SYNC_FLUSH }),
    isMainThread: require('worker_threads').isMainThread,
    formatter: typeof new Intl.RelativeTimeFormat('de').format,
  };
};
