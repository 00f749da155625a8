// fetch and node:http.

const http = require('http');

function request(address, options, body) {
  return new Promise((resolve, reject) => {
    const pending = http.request(address, options, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      response.on('end', () => resolve({ response, text }));
    });
    pending.on('error', reject).end(body);
  });
}

module.exports = async ({ server }) => {
  const echo = async (init) => (await fetch(new URL('/echo', server), init)).json();
  const json = await fetch(`${server}/json`);
  const copy = json.clone();
  const followed = await fetch(`${server}/redirect`);
  const missing = await fetch(`${server}/missing`);
  const headers = new Headers({ B: '1', a: ' 2 ' });
  headers.append('b', '3');
  const made = Response.json({ a: 1 }, { status: 201 });
  const plain = await request(`${server}/json`, { agent: new http.Agent({ keepAlive: true }) });
  const posted = await request(`${server}/echo`, { method: 'post', headers: { 'X-Test': 1 } }, 'é');

  return {
    json: [
      json.ok,
      json.status,
      json.headers.get('Content-Type'),
      json.redirected,
      await json.json(),
    ],
    readTwice: [json.bodyUsed, await json.text().catch((error) => error.name)],
    copy: (await copy.arrayBuffer()).byteLength,
    followed: [followed.redirected, followed.url.replace(server, ''), await followed.text()],
    manual: (await fetch(`${server}/redirect`, { redirect: 'manual' })).status,
    refusedRedirect: await fetch(`${server}/redirect`, { redirect: 'error' }).catch(
      (error) => error.name,
    ),
    missing: [missing.ok, missing.status],
    text: await echo({ method: 'post', body: 'é', headers: { 'x-test': 'a' } }),
    form: await echo({
      method: 'PUT',
      body: new URLSearchParams({ a: 'b c' }),
      headers: [['x-test', 'b']],
    }),
    fromRequest: await (
      await fetch(
        new Request(`${server}/echo`, {
          method: 'POST',
          body: Buffer.from('x'),
          headers: { 'x-test': 'c' },
        }),
      )
    ).json(),
    bodyOfGet: await echo({ body: 'a' }).catch(String),
    relative: await fetch('/json').catch(String),
    aborted: await echo({ signal: AbortSignal.abort() }).catch((error) => error.name),
    headers: [...headers],
    made: [made.status, [...made.headers], await made.text()],
    plain: [plain.response.statusCode, plain.response.headers['content-type'], plain.text],
    posted: JSON.parse(posted.text),
    notFollowed: await new Promise((done) =>
      http.get(`${server}/redirect`, (response) => done(response.resume().statusCode)),
    ),
    wrongProtocol: await (async () => require('https').get(server))().catch((error) => error.code),
  };
};
