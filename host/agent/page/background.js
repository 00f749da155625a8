// Waits for what runs off the page's thread or in later tasks: workers, sockets, storage, messages.
/* exported messagesPosted */

/** How long a worker or socket may stay silent when a message from it is possible but not owed. */
const SILENCE_MS = 500;

let messagesPosted = 0;

for (const owner of [MessagePort.prototype, window]) {
  wrap(
    owner,
    'postMessage',
    (original) =>
      function (...parameters) {
        messagesPosted++;
        original.apply(this, parameters);
      },
  );
}

class AwaitedWorker extends Worker {
  #label;
  #unanswered = 0;
  #release;

  /** @param {ConstructorParameters<typeof Worker>} parameters */
  constructor(...parameters) {
    super(...parameters);
    this.#label = `a reply from the worker ${parameters[0]}`;
    this.#release = work.holdAtMost(this.#label, SILENCE_MS);
    listen(this, ['message'], () => {
      // Not every message gets its own reply, so after one the rest are not insisted on.
      this.#unanswered = Math.max(0, this.#unanswered - 1);
      this.#release();
      if (this.#unanswered) this.#release = work.holdAtMost(this.#label, 4 * SILENCE_MS);
    });
    listen(this, ['error'], (event) => {
      problems.addError(
        `the worker ${parameters[0]} failed: ${event.message ?? 'it did not load'}`,
      );
      this.#release();
    });
  }

  /** @type {Foreign} */
  postMessage(message, transfer) {
    super.postMessage(message, transfer);
    this.#unanswered++;
    this.#release();
    this.#release = work.hold(this.#label);
  }

  terminate() {
    super.terminate();
    this.#release();
  }
}

replaceClass('Worker', AwaitedWorker);

// A stream never says that it has finished, so it holds the page only until it first speaks.
for (const name of ['WebSocket', 'EventSource']) {
  wrap(window, name, (Original) => {
    /** @type {ProxyHandler<Foreign>} */
    const handler = {
      construct(target, parameters, newTarget) {
        const stream = Reflect.construct(target, parameters, newTarget);
        if (job.ignored.includes(name.toLowerCase())) stream.close();
        else holdForFirstMessage(stream);
        return stream;
      },
    };
    return new Proxy(Original, handler);
  });
}

/** @param {WebSocket | EventSource} stream */
function holdForFirstMessage(stream) {
  const label = `the connection to ${stream.url}`;
  let release = work.holdAtMost(label, job.patienceMs);
  listen(stream, ['open'], () => {
    release();
    release = work.holdAtMost(label, SILENCE_MS);
  });
  listen(stream, ['message', 'error', 'close'], () => release());
}

/** @type {(owner: object | undefined, label: string, methods: string[]) => void} */
function holdForPromises(owner, label, methods) {
  for (const method of methods) {
    wrap(
      owner,
      method,
      (original) =>
        function (...parameters) {
          return work.holdFor(label, original.apply(this, parameters));
        },
    );
  }
}

/** @type {(owner: object, label: string, methods: string[], ends: string[]) => void} */
function holdForEvents(owner, label, methods, ends) {
  for (const method of methods) {
    wrap(
      owner,
      method,
      (original) =>
        function (...parameters) {
          const result = original.apply(this, parameters);
          listen(result ?? this, ends, work.hold(label));
          return result;
        },
    );
  }
}

holdForPromises(Blob.prototype, 'a blob', ['arrayBuffer', 'bytes', 'text']);
holdForPromises(OffscreenCanvas.prototype, 'a picture of a canvas', ['convertToBlob']);
wrap(
  HTMLCanvasElement.prototype,
  'toBlob',
  (original) =>
    function (callback, ...rest) {
      original.call(
        this,
        (/** @type {Blob | null} */ blob) => {
          release();
          callback(blob);
        },
        ...rest,
      );
      // The browser encodes in idle time, which comes with frames.
      link.reveal();
      const release = work.hold('a picture of a canvas');
    },
);
holdForPromises(FontFace.prototype, 'a font', ['load']);
holdForPromises(window, 'an image', ['createImageBitmap']);
holdForPromises(Reflect.get(window, 'scheduler'), 'a scheduled task', ['postTask', 'yield']);
holdForPromises(WebAssembly, 'a WebAssembly module', [
  'compile',
  'compileStreaming',
  'instantiate',
  'instantiateStreaming',
]);
holdForPromises(crypto.subtle, 'a cryptographic operation', [
  'digest',
  'encrypt',
  'decrypt',
  'sign',
  'verify',
  'deriveBits',
  'deriveKey',
  'generateKey',
  'importKey',
  'exportKey',
]);
holdForEvents(
  FileReader.prototype,
  'a file',
  ['readAsArrayBuffer', 'readAsDataURL', 'readAsText'],
  ['loadend'],
);

// A framed page that touches these is moved to a tab, so only a tab has to wait for them.
if (!link.framed) {
  const opened = ['success', 'error', 'blocked'];
  holdForEvents(IDBFactory.prototype, 'IndexedDB', ['open', 'deleteDatabase'], opened);
  holdForEvents(IDBDatabase.prototype, 'IndexedDB', ['transaction'], ['complete', 'abort']);
  holdForPromises(IDBFactory.prototype, 'IndexedDB', ['databases']);
  holdForPromises(window.caches, 'the cache', ['open', 'has', 'keys', 'match', 'delete']);
  holdForPromises(window.Cache?.prototype, 'the cache', [
    'add',
    'addAll',
    'put',
    'keys',
    'match',
    'matchAll',
    'delete',
  ]);
  holdForPromises(window.cookieStore, 'the cookie store', ['get', 'getAll', 'set', 'delete']);
}
