// After a page is captured, lets its timers run on to see whether it was about to change.
// A timer may bring the real content or merely hide a notice, so this can only warn.
/* exported lookahead */

const lookahead = {
  isOn: false,
  /** Says that the page would change now. */
  reportChange() {},

  /** @param {(afterMs: number | null) => void} report After how much page time it would change. */
  async findChange(report) {
    const [DISTANCE_MS, MOST_TIMERS] = [3000, 100];
    const start = clock.now();
    clock.dropIdleLoops();
    this.isOn = true;
    this.reportChange = () => report(clock.now() - start);
    const text = document.body.textContent;
    for (let count = 0; count < MOST_TIMERS && clock.runEarliest(start + DISTANCE_MS); count++) {
      await nextTurn();
      if (isOver || document.body.textContent !== text) return this.reportChange();
    }
    report(null);
  },

  /** Returns whether an action of the app, such as fetching or leaving, is to be stopped. */
  intercepts() {
    // At once, since a frame cannot be kept from leaving, and may not get another turn.
    this.reportChange();
    return this.isOn;
  },
};
