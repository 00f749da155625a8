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
  setTimeout(() => show('much too late'), 4000);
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

export function ticking({ root, rest }) {
  const tick = () => {
    root.textContent += '.';
    setTimeout(tick, 100);
  };
  if (rest[0] === 'interval') setInterval(() => (root.textContent += '.'), 100);
  else tick();
}

export function late({ show }) {
  show('loading');
  setTimeout(() => show('due at the horizon'), 500);
  setTimeout(() => show('beyond it'), 1001);
}

export function lateActions({ show, api, rest: [action] }) {
  show('content');
  const actions = {
    post: () => fetch(api, { method: 'POST' }),
    leave: () => location.assign('/elsewhere'),
  };
  setTimeout(actions[action], 2000);
}

export function typewriter({ root }) {
  const output = root.appendChild(document.createElement('output'));
  const letters = [...'Hello, world'];
  const id = setInterval(() => {
    output.append(letters.shift());
    if (!letters.length) clearInterval(id);
  }, 30);
}
