const text = async (...request) => (await fetch(...request)).text();
const sending = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
});

export async function many({ show, api, rest: [count] }) {
  const all = Array.from({ length: count }, (_, n) => text(`${api}/${n}`));
  show((await Promise.all(all)).length);
}

export async function orElse({ show, api, rest: [path] }) {
  show(await text(`${api}/${path}`).catch(() => 'no answer'));
}

export async function authorised({ show, api, token }) {
  show(await text(`${api}/by-header`, { headers: { authorization: `Bearer ${token}` } }));
  show(await text(`${api}/by-query?key=${token}`));
}

export async function post({ show, api }) {
  show(await text(`${api}/orders`, sending({ item: 1 })));
}

export async function graphql({ show, api, rest: [operation, field] }) {
  show(await text(`${api}/graphql`, sending({ query: `${operation} { ${field} }` })));
}

export function xhr({ show, api, rest: [path] }) {
  const request = new XMLHttpRequest();
  request.open('GET', `${api}/${path}`);
  request.onload = () => show(request.responseText);
  request.send();
}

export function synchronous({ show }) {
  const request = new XMLHttpRequest();
  request.open('GET', 'assets/site.css', false);
  request.send();
  show(request.status);
}

export function worker({ show }) {
  const doubler = new Worker('assets/worker.js', { type: 'module' });
  doubler.onmessage = ({ data }) => show(data);
  doubler.postMessage(21);
}

export function script({ show, api }) {
  const element = document.createElement('script');
  element.src = `${api}/widget.js`;
  element.onload = () => show(window.widget);
  document.head.append(element);
}
