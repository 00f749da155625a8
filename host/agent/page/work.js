// What the page is waiting for.
//
// Replies and modules reach the app in the order it asked for them, not the order they arrive in.
// That is what makes a page's bytes independent of the network and of the machine's load.
/* exported work */

/** @typedef {{ label: string, deliver: (() => void) | null }} Slot */

const work = (() => {
  /** @type {Slot[]} */
  const queue = [];
  /** @type {Set<{ label: string }>} */
  const holds = new Set();
  /** @type {(() => string[])[]} */
  const checks = [];
  /** @type {(() => void) | null} */
  let sleeper = null;
  let progress = 0;

  function wake() {
    sleeper?.();
    sleeper = null;
  }

  /** Notes that something the page waited for has happened. */
  function advance() {
    progress++;
    wake();
  }

  /**
   * Holds the page until the returned function is called.
   * @type {(label: string) => () => void}
   */
  function hold(label) {
    const entry = { label };
    holds.add(entry);
    return () => {
      if (holds.delete(entry)) advance();
    };
  }

  return {
    wake,
    advance,
    hold,
    progress: () => progress,

    /** @type {(label: string, ms: number) => () => void} */
    holdAtMost(label, ms) {
      const release = hold(label);
      realTimeout(release, ms);
      return release;
    },

    /**
     * Holds the page for a promise. The result is a new one, so a rejection is still unhandled.
     * @type {<T>(label: string, promise: Promise<T>) => Promise<T>}
     */
    holdFor(label, promise) {
      const release = hold(label);
      nativeThen.call(promise, release, release);
      return /** @type {typeof promise} */ (nativeThen.call(promise));
    },

    /**
     * Takes a place in the queue.
     * @param {string} label
     * @returns {{ arrive(deliver: () => void): void, cancel(): void }}
     */
    reserve(label) {
      /** @type {Slot} */
      const slot = { label, deliver: null };
      queue.push(slot);
      return {
        arrive(deliver) {
          slot.deliver = deliver;
          wake();
        },
        cancel() {
          if (queue.includes(slot)) queue.splice(queue.indexOf(slot), 1);
          advance();
        },
      };
    },

    /**
     * Gives the app the next result, or with `anyOrder` the first that has arrived.
     * @type {(anyOrder: boolean) => boolean}
     */
    deliver(anyOrder) {
      const index = anyOrder ? queue.findIndex((slot) => slot.deliver) : 0;
      const deliver = queue[index]?.deliver;
      if (!deliver) return false;
      queue.splice(index, 1);
      if (index === 0) progress++;
      deliver();
      return true;
    },

    /**
     * Adds a source of pending things that has to be asked.
     * @type {(check: () => string[]) => void}
     */
    addCheck(check) {
      checks.push(check);
    },

    /** @type {() => boolean} */
    isPending: () => queue.length > 0 || holds.size > 0 || checks.some((check) => check().length),

    /** @type {() => string[]} */
    pending: () => [
      ...[...queue.filter((slot) => !slot.deliver), ...holds].map(({ label }) => label),
      ...checks.flatMap((check) => check()),
    ],

    /**
     * Waits until something happens. The limit covers changes that have no event.
     * @type {() => Promise<void>}
     */
    change: () =>
      new NativePromise((resolve) => {
        sleeper = resolve;
        realTimeout(resolve, 50);
      }),
  };
})();
