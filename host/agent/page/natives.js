// The browser's own functions, kept before the app or Zone.js replaces them, and ways to wrap them.
/* exported NativePromise, nativeListen, nativeThen, realTimeout, realNow, realFrame, listen, wrap, wrapAll, wrapAccessor, define, replaceClass, nextTurn */

const NativePromise = Promise;
const nativeThen = Promise.prototype.then;
const realTimeout = setTimeout.bind(window);
const realFrame = requestAnimationFrame.bind(window);
const realNow = performance.now.bind(performance);
const nativeListen = EventTarget.prototype.addEventListener;

/** @type {() => Promise<unknown>} Waits for a later task. */
const nextTurn = () => new NativePromise((resolve) => link.turn(() => resolve(null)));

/**
 * Listens in the capture phase, so before the app can stop the event.
 * @type {(target: EventTarget, types: string[], listener: Foreign) => void}
 */
function listen(target, types, listener) {
  for (const type of types) nativeListen.call(target, type, listener, true);
}

/**
 * Replaces a method, if this browser has it.
 * @type {(owner: object | undefined, name: string, replace: (original: Foreign) => Foreign) => void}
 */
function wrap(owner, name, replace) {
  const original = owner && Reflect.get(owner, name);
  if (owner && original) Reflect.set(owner, name, replace(original));
}

/** @type {(owner: object | undefined, names: string[], replace: (original: Foreign) => Foreign) => void} */
function wrapAll(owner, names, replace) {
  for (const name of names) wrap(owner, name, replace);
}

/** @type {(owner: object, name: string, half: 'get' | 'set', replace: (original: Foreign) => Foreign) => void} */
function wrapAccessor(owner, name, half, replace) {
  const original = Object.getOwnPropertyDescriptor(owner, name)?.[half];
  if (original) Object.defineProperty(owner, name, { [half]: replace(original) });
}

/** @type {(owner: object, name: string, get: () => unknown, set?: Foreign) => void} */
function define(owner, name, get, set = () => {}) {
  Object.defineProperty(owner, name, { get, set, configurable: true });
}

/**
 * Puts a subclass in place of one of the browser's classes. Its members are made enumerable, as
 * the browser's are, because Zone.js and others copy them with `for…in`.
 * @type {(name: string, subclass: { prototype: object }) => void}
 */
function replaceClass(name, subclass) {
  for (const member of Object.getOwnPropertyNames(subclass.prototype)) {
    Object.defineProperty(subclass.prototype, member, { enumerable: member !== 'constructor' });
  }
  Reflect.set(window, name, Object.defineProperty(subclass, 'name', { value: name }));
}
