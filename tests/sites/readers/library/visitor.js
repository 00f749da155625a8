// What every tour uses. A tour runs before the app's scripts, in real time.
const problems = [];
for (const level of ['warn', 'error'])
  console[level] = (...parts) => problems.push(parts.join(' '));
addEventListener('error', (event) => problems.push(event.message ?? event.target.outerHTML), true);
addEventListener('unhandledrejection', ({ reason }) => problems.push(String(reason)));

/** What the test gave the tour. */
export const given = JSON.parse(document.getElementById('given').textContent);

export const frame = () => new Promise(requestAnimationFrame);

export const shown = (selector) =>
  [...document.querySelectorAll(selector)].filter((element) =>
    element.checkVisibility({ opacityProperty: true, visibilityProperty: true }),
  );

export const texts = (selector) => shown(selector).map((element) => element.innerText);

/** The limit is only so that a fault ends the test. */
export async function until(condition) {
  const limit = performance.now() + 60_000;
  while (!condition()) {
    if (performance.now() > limit)
      throw new Error(`never ${condition}: ${document.body.innerText}`);
    await frame();
  }
}

/** Waits until the test app has taken the place of the saved page, and is idle. */
export async function started() {
  await until(() => window.app && document.querySelectorAll('app-root').length === 1);
  await window.app.monitor.init();
}

/**
 * Scrolls down, and looks at each frame until the app has replaced what `selector` matches.
 * Tells which faults any frame had.
 */
export async function watchStart(selector) {
  const saved = shown(selector);
  scrollTo({ top: 200, behavior: 'instant' });
  const faults = { blank: false, doubled: false, moved: false };
  let [framesBefore, framesAfter] = [0, 0];
  await until(() => {
    const now = shown(selector);
    faults.blank ||= now.length < saved.length;
    faults.doubled ||= now.length > saved.length;
    faults.moved ||= scrollY !== 200;
    if (saved[0].isConnected) framesBefore++;
    else if (now.length >= saved.length) framesAfter++;
    return framesAfter > 20;
  });
  return { ...faults, sawSavedPage: framesBefore > 1 };
}

export async function tour(steps) {
  const seen = await steps().catch((error) => ({ failure: error.stack }));
  await fetch('/_tour/report', { method: 'POST', body: JSON.stringify({ seen, problems }) });
}
