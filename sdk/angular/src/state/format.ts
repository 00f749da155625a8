// A page's state as text: one JSON object, the same in the page's script and in data.json.

/** The library's own entries have this before their names, to keep them from the app's. */
const OWN = 'stillpage:';

/** True if the source of `name` completed, so that its replay should too. */
export const completionKey = (name: string): string => `${OWN}completed ${name}`;

export const replyKey = (request: string): string => `${OWN}reply ${request}`;

/** A map, since a key may be any text, such as `__proto__`. */
export type Entries = ReadonlyMap<string, unknown>;

const { rawJSON } = JSON as { rawJSON?: (text: string) => unknown };

/** Gives undefined for what JSON has no text for. The result is safe inside a script element. */
export function encodeValue(value: unknown): string | undefined {
  const keepSign = (_: string, part: unknown) =>
    Object.is(part, -0) ? (rawJSON?.('-0') ?? 0) : part;
  const json: string | undefined = JSON.stringify(value, keepSign);
  return json?.replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function encodeEntries(encodedValues: ReadonlyMap<string, string>): string {
  return `{${[...encodedValues].map(([key, text]) => `${encodeValue(key)}:${text}`).join(',')}}`;
}

export const entriesOf = (json: unknown): Entries =>
  new Map(typeof json === 'object' && json ? Object.entries(json) : []);

/** Text that is empty or damaged counts as no state, so that the app asks its sources. */
export function decodeEntries(text: string | null | undefined): Entries {
  try {
    return entriesOf(JSON.parse(text ?? ''));
  } catch {
    return new Map();
  }
}
