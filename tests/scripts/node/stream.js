// node:stream.

const { Duplex, PassThrough, Readable, Stream, Transform, Writable } = require('stream');
const { finished, pipeline } = require('stream/promises');
const { inherits } = require('util');

function Upper() {
  Transform.call(this);
}
inherits(Upper, Transform);
Upper.prototype._transform = (chunk, encoding, done) => done(null, String(chunk).toUpperCase());
Upper.prototype._flush = (done) => done(null, '!');

function slowSink(chunks) {
  const write = (chunk, encoding, done) => setImmediate(() => done(null, chunks.push(chunk)));
  return new Writable({ objectMode: true, highWaterMark: 1, write });
}

module.exports = async () => {
  const seen = {};
  const chunks = [];
  await pipeline(Readable.from(['a', 'b']), new Upper(), slowSink(chunks));
  seen.piped = chunks.join('');

  const many = [];
  const count = Array.from({ length: 100 }, (_, index) => index);
  await pipeline(
    count,
    new PassThrough({ objectMode: true }),
    async function* (numbers) {
      for await (const number of numbers) yield number * 2;
    },
    slowSink(many),
  );
  seen.underPressure = many.join();

  const events = [];
  const through = new PassThrough({ encoding: 'utf8' });
  for (const name of ['data', 'end', 'close'])
    through.on(name, (data) => events.push([name, data]));
  through.write(Buffer.from('€').subarray(0, 1));
  through.end(Buffer.from('€').subarray(1));
  await new Promise((done) => through.on('close', done));
  seen.events = events;

  const parts = ['abc', 'de', null];
  const pulled = new Readable({
    read() {
      this.push(parts.shift());
    },
  });
  seen.pulled = [];
  pulled.on('readable', () => {
    for (let part; (part = pulled.read(2));) seen.pulled.push(String(part));
  });
  await finished(pulled);

  const failing = new Transform({ transform: (chunk, encoding, done) => done(new Error('bad')) });
  const sink = slowSink([]);
  seen.failure = [await pipeline(Readable.from('a'), failing, sink).catch(String), sink.destroyed];
  const cut = new PassThrough();
  setImmediate(() => cut.destroy());
  seen.cut = await cut.toArray().catch((error) => error.code);
  const ended = slowSink([]).end();
  seen.writeAfterEnd = await new Promise((done) =>
    ended.on('error', (error) => done(error.code)).write('a'),
  );
  seen.kinds = [Stream, Readable, Writable, Duplex].map((Kind) => [
    through instanceof Kind,
    sink instanceof Kind,
  ]);
  return seen;
};
