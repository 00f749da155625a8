// Real rendering frames, for the few things that need one: observers, animations and scrolling.
//
// The browser may draw a frame at any moment, so what an observer sees would be a matter of luck.
// Its entries are therefore kept back, and the app gets only those for a layout that has settled.
/* exported painting */

const painting = (() => {
  /** @type {Set<() => void>} One for each observer that has a target. */
  const flushes = new Set();
  /** @type {Set<Animation>} */
  const animations = new Set();
  let isStale = false;
  /** The DOM has changed since CSS animations were last looked for. */
  let mayAnimate = false;
  /** The browser holds an event back for the next frame. */
  let hasQueuedEvent = false;

  /** @type {(name: string, summarise: Foreign) => void} */
  function gate(name, summarise) {
    const Native = Reflect.get(window, name);
    const Gated = class extends Native {
      /** @type {Map<Element, { told: string | null, entry: unknown }>} */
      #targets = new Map();
      #callback;

      /** @type {Foreign} */
      #keep = (/** @type {{ target: Element }[]} */ entries) => {
        for (const entry of entries)
          Object.assign(this.#targets.get(entry.target) ?? {}, { entry });
      };

      #flush = () => {
        this.#keep(this.takeRecords?.() ?? []);
        const news = [...this.#targets.values()].filter(
          ({ told, entry }) => entry && summarise(entry) !== told,
        );
        for (const target of news) target.told = summarise(target.entry);
        const entries = news.map(({ entry }) => entry);
        if (entries.length) this.#callback.call(this, entries, this);
      };

      /** @param {Foreign} callback @param {unknown} options */
      constructor(callback, options) {
        super((/** @type {unknown} */ entries) => this.#keep(entries), options);
        this.#callback = callback;
      }

      /** @type {(target: Element, options: unknown) => void} */
      observe(target, options) {
        super.observe(target, options);
        if (!this.#targets.has(target)) this.#targets.set(target, { told: null, entry: null });
        flushes.add(this.#flush);
        isStale = true;
        work.wake();
      }

      /** @param {Element} target */
      unobserve(target) {
        super.unobserve(target);
        this.#targets.delete(target);
        if (!this.#targets.size) flushes.delete(this.#flush);
      }

      disconnect() {
        super.disconnect();
        this.#targets.clear();
        flushes.delete(this.#flush);
      }
    };
    replaceClass(name, Gated);
  }

  gate('IntersectionObserver', (entry) => String(entry.isIntersecting));
  gate('ResizeObserver', ({ contentRect }) => `${contentRect.width} ${contentRect.height}`);

  wrap(
    Element.prototype,
    'animate',
    (original) =>
      function (...parameters) {
        const animation = original.apply(this, parameters);
        animations.add(animation);
        return animation;
      },
  );

  wrap(
    Element.prototype,
    'getAnimations',
    (original) =>
      function (options) {
        const found = original.call(this, options);
        for (const animation of found) animations.add(animation);
        return found;
      },
  );

  wrap(
    HTMLDialogElement.prototype,
    'close',
    (original) =>
      function (result) {
        hasQueuedEvent = true;
        original.call(this, result);
      },
  );

  // A scroll event comes with the next frame. Routers scroll to zero on every page, which moves nothing.
  /** @type {(original: Foreign) => Foreign} */
  const noteScroll = (original) =>
    function (...parameters) {
      const amounts = parameters.flatMap((each) =>
        each instanceof Object ? Object.values(each) : each,
      );
      hasQueuedEvent ||= original.name === 'scrollIntoView' || amounts.some((amount) => amount > 0);
      return original.apply(this, parameters);
    };
  for (const owner of [window, Element.prototype]) {
    wrapAll(owner, ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView'], noteScroll);
  }
  for (const offset of ['scrollTop', 'scrollLeft'])
    wrapAccessor(Element.prototype, offset, 'set', noteScroll);

  // Apps test for this, and without it they update the DOM directly instead of inside a frame.
  Reflect.deleteProperty(Document.prototype, 'startViewTransition');

  /** Ends the animations that have an end, since the app may be waiting for it. */
  function finishAnimations() {
    mayAnimate = false;
    if (listenedFor.animations) link.reveal();
    const all = [...animations, ...(listenedFor.animations ? document.getAnimations() : [])];
    const ending = all.filter(
      ({ playState, playbackRate, effect, timeline }) =>
        playState === 'running' &&
        playbackRate !== 0 &&
        timeline === document.timeline &&
        Number.isFinite(effect?.getComputedTiming().endTime),
    );
    for (const animation of ending) animation.finish();
    const anyEnded =
      ending.length > 0 || [...animations].some((one) => one.playState === 'finished');
    for (const animation of animations) {
      if (animation.playState !== 'paused') animations.delete(animation);
    }
    return anyEnded;
  }

  return {
    noteChange() {
      isStale = mayAnimate = true;
    },

    /** Whether the app has something to learn from a frame. */
    isWanted() {
      const wasStale = isStale;
      isStale = false;
      // Angular measures an animation in the frame after it starts, and must find it running.
      const mayEnd = (mayAnimate || animations.size > 0) && !clock.expectsFrame();
      const ended = mayEnd && finishAnimations();
      return ended || hasQueuedEvent || (wasStale && flushes.size > 0);
    },

    /** @type {() => Promise<void>} */
    async paint() {
      hasQueuedEvent = false;
      link.reveal();
      await new NativePromise(realFrame);
      // Intersections are reported in a task after the frame.
      await nextTurn();
      for (const flush of [...flushes]) {
        try {
          flush();
        } catch (error) {
          reportError(error);
        }
      }
    },
  };
})();
