// After a page is captured, lets its timers run on to see whether it was about to change.
// A timer may bring the real content or merely hide a notice, so this can only warn.
/* exported lookahead */

const lookahead = {
  isOn: false,
  /** The app has tried to fetch or to leave, and was not let. */
  hasActed: false,

  /** @type {() => Promise<number | null>} After how much page time the page would change. */
  async findChange() {
    const [DISTANCE_MS, MOST_TIMERS] = [3000, 100];
    const start = clock.now();
    clock.dropIdleLoops();
    this.isOn = true;
    const text = document.body.textContent;
    for (let count = 0; count < MOST_TIMERS && clock.runEarliest(start + DISTANCE_MS); count++) {
      await nextTurn();
      if (this.hasActed || document.body.textContent !== text) return clock.now() - start;
    }
    return null;
  },

  /** Returns whether an action of the app is to be stopped. */
  intercepts() {
    this.hasActed ||= this.isOn;
    return this.isOn;
  },
};
