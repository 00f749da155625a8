// node:util, node:assert and structuredClone.

const assert = require('assert');
const util = require('util');

class Page {
  title = 'Home';
}

const outcome = (run) =>
  (async () => run())().then(
    () => 'passes',
    (error) => error.code ?? error.name,
  );

module.exports = async () => {
  const cycle = { name: 'a' };
  cycle.self = cycle;
  const values = [
    "it's\n",
    -0,
    1n,
    Symbol('s'),
    [1, 'a', [null, undefined]],
    new Array(2),
    { a: { b: { c: { d: 1 } } }, 'x-y': [] },
    new Page(),
    Page,
    function named() {},
    async () => {},
    new Map([['a', { b: 1 }]]),
    new Set([1]),
    new Date(0),
    /a/g,
    Object.create(null),
    Buffer.from('ab'),
    new Uint8Array(2),
    new Number(1),
    cycle,
    {
      get a() {
        return 1;
      },
    },
    { [util.inspect.custom]: () => 'custom' },
    { first: 'x'.repeat(40), second: { third: 'y'.repeat(40) } },
  ];
  const pairs = [
    [
      [1, { a: NaN }],
      [1, { a: NaN }],
    ],
    [{ a: 1 }, { a: '1' }],
    [{ a: undefined }, {}],
    [new Page(), { title: 'Home' }],
    [new Set([{ a: 1 }, 2]), new Set([2, { a: 1 }])],
    [new Map([[1, 2]]), new Map([[1, 3]])],
    [new Date(0), new Date(1)],
    [0, -0],
    [cycle, structuredClone(cycle)],
  ];
  function Child() {}
  util.inherits(Child, Page);
  const clone = structuredClone({
    date: new Date(0),
    map: new Map([[1, cycle]]),
    bytes: Uint8Array.of(1),
    page: new Page(),
    error: new RangeError('r'),
  });
  const fail = () => {
    throw new TypeError('bad');
  };

  return {
    inspected: values.map((value) => util.inspect(value)),
    deep: util.inspect({ a: { b: { c: { d: { e: 1 } } } } }, { depth: null }),
    error: util.inspect(new TypeError('bad')).split('\n')[0],
    formatted: [
      util.format('%s=%d %i %f %j %O %% %s', 'a', '2', 3.5, '4.5x', { a: 1 }, [1]),
      util.format('%s %s', { a: { b: 1 } }, null, 'more', { c: 1 }),
      util.format(1, 'a'),
      util.format('100%%'),
    ],
    strictlyEqual: pairs.map(([a, b]) => util.isDeepStrictEqual(a, b)),
    looselyEqual: await Promise.all(pairs.map(([a, b]) => outcome(() => assert.deepEqual(a, b)))),
    inherits: [new Child() instanceof Page, Child.super_ === Page],
    promisified: await util.promisify((a, done) => done(null, a + 1))(1),
    callbackified: await new Promise((done) =>
      util.callbackify(async () => 2)((...args) => done(args)),
    ),
    types: [
      util.types.isDate(new Date()),
      util.types.isPromise({ then() {} }),
      util.types.isNativeError(new TypeError()),
      util.types.isUint8Array(Buffer.alloc(0)),
      util.types.isStringObject('a'),
    ],
    stripped: util.stripVTControlCharacters('\x1b[31mred\x1b[0m'),
    cloned: [
      clone.date,
      clone.map.get(1).self.name,
      clone.map.get(1) === cycle,
      [...clone.bytes],
      clone.page instanceof Page,
      String(clone.error),
    ],
    functionCloned: await (async () => structuredClone(fail))().catch((error) => error.name),
    asserted: await Promise.all(
      [
        () => assert(1),
        () => assert.ok(0),
        () => assert.equal(1, '1'),
        () => assert.strict.equal(1, '1'),
        () => assert.match('a', /b/),
        () => assert.throws(fail, TypeError),
        () => assert.throws(fail, { message: /good/ }),
        () => assert.throws(() => {}),
        () => assert.rejects(async () => fail(), /bad/),
        () => assert.ok(false, new RangeError()),
      ].map(outcome),
    ),
  };
};
