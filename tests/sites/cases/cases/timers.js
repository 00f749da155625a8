const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export async function chain({ show }) {
  const start = Date.now();
  for (let step = 0; step < 12; step++) await sleep(450);
  show([Date.now() - start, new Date() - start]);
}

export function horizon({ show }) {
  show('now');
  setTimeout(() => show('b'), 200);
  setTimeout(() => show('a'), 100);
  clearTimeout(setTimeout(() => show('cleared'), 50));
  setTimeout(() => show('too late'), 701);
}

export function blank({ show }) {
  setTimeout(() => show('first content'), 3000);
}

export function loops({ show }) {
  show('content');
  setInterval(() => {}, 10);
  const frame = () => requestAnimationFrame(frame);
  const timer = () => setTimeout(timer, 100);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => port2.postMessage(0);
  port2.postMessage(0);
  frame();
  timer();
}

export function poll({ show }) {
  show('waiting');
  let isSet = false;
  setTimeout(() => (isSet = true), 170);
  const id = setInterval(() => {
    if (!isSet) return;
    clearInterval(id);
    show('found');
  }, 50);
}

export function countUp({ root }) {
  const output = root.appendChild(document.createElement('output'));
  const start = performance.now();
  requestAnimationFrame(function step(now) {
    const share = Math.min(1, (now - start) / 1000);
    output.textContent = Math.round(250 * share);
    if (share < 1) requestAnimationFrame(step);
  });
}

export function busyWait({ show }) {
  const end = Date.now() + 50;
  while (Date.now() < end);
  show('done');
}

export function ticking({ root }) {
  const tick = () => {
    root.textContent += '.';
    setTimeout(tick, 100);
  };
  tick();
}
