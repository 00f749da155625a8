const text = async (...request) => (await fetch(...request)).text();

export async function once({ show, api, rest }) {
  show(await text(`${api}/${rest.join('/')}`));
}

export const same = ({ show, api }) => once({ show, api, rest: ['a'] });

export function race({ show, api }) {
  for (const ms of [300, 0]) text(`${api}/wait/${ms}`).then(show);
}

export async function giveUp({ show, api }) {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 200);
  show(await text(`${api}/stall`, controller).catch((error) => error.name));
}

export async function afterWriting({ show, api }) {
  show(await text(`${api}/count`));
  await fetch(`${api}/echo`, { method: 'POST' });
  show(await text(`${api}/count`));
}

function request(method, url, { body, prepare } = {}) {
  return new Promise((resolve) => {
    const xhr = new XMLHttpRequest();
    const events = [];
    for (const type of ['readystatechange', 'loadstart', 'progress', 'load', 'error', 'abort']) {
      xhr.addEventListener(type, () => events.push(`${type} ${xhr.readyState}`));
    }
    xhr.onloadend = () => {
      const { status, response, responseURL } = xhr;
      const shown = response?.byteLength ?? response?.size ?? response;
      resolve([
        events.join(),
        status,
        shown,
        responseURL.split('/').pop(),
        xhr.getResponseHeader('X-Kind'),
      ]);
    };
    xhr.open(method, url);
    const afterSending = prepare?.(xhr);
    xhr.send(body);
    afterSending?.();
  });
}

// A test compares this with what the browser shows by itself.
export async function conformance({ show }) {
  const as = (type) => ({ prepare: (xhr) => void (xhr.responseType = type) });
  show(await request('GET', '/api/json'));
  for (const type of ['json', 'arraybuffer', 'blob'])
    show(await request('GET', '/api/json', as(type)));
  show(await request('GET', '/api/latin'));
  show(await request('GET', '/api/missing'));
  show(await request('GET', '/api/moved'));
  show(await request('GET', '/api/json', { prepare: (xhr) => () => xhr.abort() }));
  const prepare = (xhr) => xhr.setRequestHeader('X-Note', 'a');
  show(await request('POST', '/api/echo', { body: 'é', prepare }));

  const moved = await fetch('/api/moved');
  const copy = moved.clone();
  show([moved.status, moved.redirected, copy.url.split('/').pop(), moved.type, await moved.json()]);
  show([(await fetch('/api/empty')).status, await text('data:,local')]);
  show(
    await text(new Request('/api/echo', { method: 'PUT', body: new URLSearchParams({ a: '&' }) })),
  );
  await fetch('/api/login');
  show([
    document.cookie,
    await text('/api/cookies'),
    await text('/api/cookies', { credentials: 'omit' }),
  ]);
  show(await fetch('/api/json', { signal: AbortSignal.abort() }).catch((error) => error.name));
}

export async function poll({ show, api }) {
  show('waiting');
  while ((await text(`${api}/job`)) !== 'done')
    await new Promise((resolve) => setTimeout(resolve, 200));
  show('done');
}

export function pollByInterval({ show, api, rest: [path] }) {
  show('waiting');
  const id = setInterval(async () => {
    if ((await text(`${api}/${path}`)) !== 'done') return;
    clearInterval(id);
    show('done');
  }, 300);
}
