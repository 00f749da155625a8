// Tells whether a request may carry credentials, so that neither they nor its reply are published.
import { HttpRequest } from '@angular/common/http';

/** Any other header could hold a key, under a name that cannot be guessed. */
const PLAIN_HEADERS = ['accept', 'accept-language', 'content-type', 'x-requested-with'];

const SECRET_WORD =
  /^(\w*(token|secret|password)|(api|access|app)?key|auth|authorization|credentials?|jwt|pwd|session(id)?|sig|signature|appid)$/i;

const isSecretName = (name: string) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .split(/[^a-z]+/i)
    .some((word) => SECRET_WORD.test(word));

export function mayCarryCredentials(
  request: HttpRequest<unknown>,
  url: URL,
  publicHeaders: string[],
): boolean {
  const plain = [...PLAIN_HEADERS, ...publicHeaders.map((name) => name.toLowerCase())];
  return (
    request.withCredentials ||
    // Since Angular 20.
    (request as { credentials?: string }).credentials === 'include' ||
    !!(url.username || url.password) ||
    [...url.searchParams.keys()].some(isSecretName) ||
    request.headers.keys().some((name) => !plain.includes(name.toLowerCase()))
  );
}
