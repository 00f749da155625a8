// The loopback API that the projects' routers and pages read.
import { once } from 'node:events';
import { createServer } from 'node:http';

/** @typedef {import('node:net').AddressInfo} AddressInfo */

const AWKWARD = '</script><!-- `a` ${x} $& \\ \\n \t \n \'b\' "c" \u2028 é 世界 🙂 \\';
const IDS = [1, 2, 3];

/** @type {(request: import('node:http').IncomingMessage) => unknown} */
function answer({ url, headers }) {
  if (url === '/api/ids.json') return IDS;
  if (url === '/api/topics.json') return ['rivers', 'hills'];
  if (url === '/api/notes.json' && headers['x-reader'] === 'config')
    return { rows: IDS.map((id) => ({ key: { id }, isPublic: id < 3 })) };
  const id = IDS.find((id) => url === `/api/notes/${id}.json`);
  return id && { id, text: AWKWARD };
}

/** @type {() => Promise<{ url: string, close: () => void }>} */
export async function startApi() {
  const server = createServer((request, response) => {
    const body = answer(request);
    response.writeHead(body ? 200 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify(body));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${port}`, close: () => server.close() };
}
