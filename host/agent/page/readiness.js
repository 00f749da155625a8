// Drives the page until it is ready.
/* exported settle, watchChangesIn, awaitedSignals, isOver */

/** Waiting for a signal, timers run early only this far. From there they follow real time. */
const SIGNAL_BUDGET_MS = 60_000;
/** An endless exchange of messages is a loop like any other, and does not hold the page. */
const MOST_MESSAGE_TURNS = 1000;

let isOver = false;

/** @type {Node[]} */
const changeRoots = [document];
let hasChanged = true;
// One record is all that is needed, so the app does not pay for the rest.
const changeObserver = new MutationObserver(() => {
  hasChanged = true;
  changeObserver.disconnect();
});

/** @param {ShadowRoot} root */
function watchChangesIn(root) {
  changeRoots.push(root);
  hasChanged = true;
}

/** Whether the DOM has changed since this was last asked. */
function takeChange() {
  if (!hasChanged) return false;
  hasChanged = false;
  const everything = { subtree: true, childList: true, attributes: true, characterData: true };
  for (const root of changeRoots) changeObserver.observe(root, everything);
  clock.noteChange();
  painting.noteChange();
  return true;
}

/** What the app itself has said is unfinished. Timers run early for as long as there is any. */
function awaitedSignals() {
  const awaited = [];
  if (signals.isAwaited) awaited.push('the AngularReady event');
  if (angular.isNavigating && job.goal === 'page') awaited.push("the router's navigation");
  return awaited;
}

/**
 * Page time stands still while the page waits. If one wait outlasts the job's patience, the app
 * may need its timers or a later reply to get past it, so from then on they follow real time.
 */
const stall = {
  progress: -1,
  since: 0,
  pageTime: 0,

  /** @type {(patienceMs: number) => boolean} */
  breakThrough(patienceMs) {
    if (this.progress !== work.progress()) {
      Object.assign(this, { progress: work.progress(), since: realNow(), pageTime: clock.now() });
    }
    const waited = realNow() - this.since;
    return waited > patienceMs && (work.deliver(true) || clock.runEarliest(this.pageTime + waited));
  },
};

/** @type {(isReady: () => boolean) => Promise<void>} */
async function settle(isReady) {
  let [seenMessages, seenProgress, messageTurns] = [0, -1, 0];

  /** Something that has just ended or been posted may have a task queued behind it. */
  function hasStirred() {
    const posted = seenMessages !== messagesPosted && messageTurns++ < MOST_MESSAGE_TURNS;
    const stirred = posted || seenProgress !== work.progress();
    [seenMessages, seenProgress] = [messagesPosted, work.progress()];
    return takeChange() || stirred;
  }

  while (!isOver) {
    await nextTurn();
    if (isOver || clock.runEarliest(clock.now())) continue;
    if (signals.isGiven) return;
    if (work.deliver(false)) continue;
    if (work.isPending()) {
      if (!stall.breakThrough(job.patienceMs)) await work.change();
      continue;
    }
    if (hasStirred()) continue;
    if (painting.isWanted()) {
      await painting.paint();
    } else if (clock.runEarly()) {
      // Its effects get a turn of their own.
    } else if (awaitedSignals().length || !isReady()) {
      if (clock.runEarliest(SIGNAL_BUDGET_MS) || stall.breakThrough(0)) continue;
      // An app may give its signal only once. A fresh page will show whether that is so.
      if (warm.hasNavigated() && realNow() - stall.since > job.patienceMs) return stop();
      await work.change();
    } else if (clock.isSpent() || appRoot() === 'filled' || !clock.runLateTimeout()) {
      return;
    }
  }
}
