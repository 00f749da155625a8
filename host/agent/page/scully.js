// The globals and events through which Scully's client library talks to a renderer.
/* exported signals */

const signals = {
  /** The app has said that it will say when it is ready. */
  isAwaited: job.manualIdle,
  isGiven: false,
};

function noteReady() {
  signals.isGiven = job.goal === 'page' && !warm.isResting;
  work.wake();
}

Object.assign(window, {
  ScullyIO: 'running',
  scullyVersion: job.version,
  pageRenderReady: noteReady,
});
const { exposed, injected } = job;
if (exposed) define(window, 'ScullyIO-exposed', () => JSON.parse(exposed));
if (injected) Object.assign(window, { 'ScullyIO-injected': JSON.parse(injected) });

listen(window, ['AngularReady'], noteReady);
listen(window, ['AngularInitialized'], () => {
  signals.isAwaited = job.goal === 'page' && !warm.isResting;
});
