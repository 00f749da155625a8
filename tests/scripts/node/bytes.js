// Buffer, the text codecs and node:crypto.

const crypto = require('crypto');
const { StringDecoder } = require('string_decoder');

const ENCODINGS = ['utf8', 'utf16le', 'latin1', 'ascii', 'hex', 'base64', 'base64url'];
const code = (run) => (async () => run())().catch((error) => error.code);

module.exports = async () => {
  const sample = Buffer.from('añ€😀?>');
  const each = (run) => Object.fromEntries(ENCODINGS.map((name) => [name, run(name)]));
  const numbers = Buffer.alloc(20);
  numbers.writeUInt16BE(258, 0);
  numbers.writeInt32LE(-2, 2);
  numbers.writeDoubleBE(1.5, 6);
  numbers.writeIntBE(-300, 14, 3);
  const shared = Buffer.from('abc');
  shared.slice(1)[0] = 0x7a;
  const small = Buffer.alloc(4);
  const streaming = new TextDecoder();

  return {
    decoded: each((name) => sample.toString(name)),
    encoded: each((name) => Buffer.from('6162-_8é', name)),
    byteByByte: each((name) => {
      const decoder = new StringDecoder(name);
      return [...sample].map((byte) => decoder.write(Buffer.of(byte))).join('') + decoder.end();
    }),
    from: [[1, 257], new Uint16Array([1, 2]), new Uint8Array([1, 2]).buffer, sample.toJSON()].map(
      (value) => Buffer.from(value),
    ),
    kinds: [
      sample instanceof Uint8Array,
      sample instanceof Buffer,
      Buffer.isBuffer(sample.subarray(1)),
      Buffer.isBuffer(new Uint8Array()),
    ],
    length: Buffer.byteLength('€'),
    concat: [Buffer.concat([shared, sample]).toString(), Buffer.concat([shared], 4)],
    filled: Buffer.alloc(5, 'ab').toString(),
    written: [small.write('a€€'), small.write('ff', 3, 'hex'), small],
    search: [
      sample.indexOf('€'),
      sample.lastIndexOf(0x3f),
      sample.includes('z'),
      sample.indexOf('a', 1),
    ],
    order: [Buffer.compare(sample, shared), sample.equals(Buffer.from(sample))],
    numbers: [
      numbers.toString('hex'),
      numbers.readUint16LE(),
      numbers.readInt32LE(2),
      numbers.readIntBE(14, 3),
      String(numbers.readBigUInt64BE(0)),
    ],
    failures: [
      await code(() => numbers.readUInt32BE(18)),
      await code(() => numbers.writeUInt8(256)),
      await code(() => Buffer.from('a', 'none')),
      await code(() => Buffer.from(1)),
    ],
    encoder: [
      [...new TextEncoder().encode('é\ud800')],
      new TextEncoder().encodeInto('a€', new Uint8Array(3)),
    ],
    decoder: [
      new TextDecoder().decode(Buffer.from('\ufeffa')),
      new TextDecoder('utf-16le').decode(Buffer.from('é', 'ucs2')),
    ],
    streamed: [
      streaming.decode(sample.subarray(0, 4), { stream: true }),
      streaming.decode(sample.subarray(4)),
    ],
    fatal: await code(() => new TextDecoder('utf-8', { fatal: true }).decode(Buffer.of(0xff))),
    base64: [btoa('é'), atob('6Q==')],
    hashes: ['md5', 'sha1', 'SHA256', 'sha512'].map((name) =>
      crypto.createHash(name).update('a').update(sample).digest('base64'),
    ),
    hmac: ['key', 'k'.repeat(200)].flatMap((key) =>
      ['sha256', 'sha384'].map((name) => crypto.createHmac(name, key).update('a').digest('hex')),
    ),
    subtle: Buffer.from(await globalThis.crypto.subtle.digest('SHA-1', sample)).toString('hex'),
    random: [
      crypto.randomBytes(5).toString('hex').length,
      crypto.randomInt(3, 4),
      /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()),
    ],
  };
};
