// The one spelling of a page's path: from the base href, encoded once, with no slash at the end.

/** Takes one slash off the end. */
export const dropEndingSlash = (text: string): string => text.replace(/\/$/, '');

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** For a route of the route list, which is not encoded. */
export const pathOfRoute = (route: string): string => join(route.split('/'));

/** For a URL of the router. Its query, fragment, matrix parameters and outlets name no file. */
export function pathOfUrl(url: string): string {
  const path = url.replace(/[?#].*/s, '').replace(/\([^()]*:.*/, '');
  return join(path.split('/').map((segment) => decode(segment.replace(/;.*/, ''))));
}

const join = (segments: string[]) =>
  `/${segments.filter(Boolean).map(encodeURIComponent).join('/')}`;
