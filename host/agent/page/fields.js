// Watches what a running app keeps from page to page. It cannot be put back, but a page that
// changes it in a new way, or finds it as another page left it, is worth checking.
/* exported watchFields */

/** @param {Map<{ name?: string }, { value?: unknown } | null>} records The root injector's. */
function watchFields(records) {
  const [MOST_STEPS, MOST_FIELDS] = [3, 20_000];
  /** @type {{ label: string, read: () => unknown, value: unknown, hasChanged: boolean }[]} */
  const fields = [];
  const seen = new WeakSet([window, records]);
  let knownRecords = 0;

  /** @type {(label: string, read: () => unknown) => void} */
  function add(label, read) {
    fields.push({ label, read, value: read(), hasChanged: false });
  }

  /** @type {(owner: object, label: string) => [unknown, string][]} Returns what it holds. */
  function addFieldsOf(owner, label) {
    if (Array.isArray(owner)) add(`${label}.length`, () => owner.length);
    else if (owner instanceof Map || owner instanceof Set) add(`${label}.size`, () => owner.size);
    if (Symbol.iterator in owner || owner instanceof Node) return [];
    if (typeof owner === 'function') {
      // A signal is a function with its state under a symbol.
      const [symbol] = Object.getOwnPropertySymbols(owner);
      const state = symbol && Reflect.get(owner, symbol);
      if (state) add(`${label}()`, () => state.value);
      return state ? [[state.value, `${label}()`]] : [];
    }
    add(`${label}.keys`, () => Object.keys(owner).length);
    const plain = Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(
      ([, described]) => 'value' in described,
    );
    for (const [key] of plain) add(`${label}.${key}`, () => Reflect.get(owner, key));
    return plain.map(([key, { value }]) => [value, `${label}.${key}`]);
  }

  function addServices() {
    knownRecords = records.size;
    /** @type {[unknown, string][]} */
    let step = [...records].map(([token, record]) => [record?.value, token?.name ?? 'token']);
    for (const [service] of [...step]) {
      const { value: roots } = Object.getOwnPropertyDescriptor(Object(service), 'components') ?? {};
      if (Array.isArray(roots)) roots.forEach((root) => step.push([root?.instance, 'root']));
    }
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      step = step.flatMap(([value, label]) => {
        const owner = Object(value);
        if (owner !== value || seen.has(owner) || fields.length > MOST_FIELDS) return [];
        seen.add(owner);
        return addFieldsOf(owner, label);
      });
    }
  }

  add('services', () => records.size);
  addServices();

  return {
    add,

    /** What a page has changed, and what it has left as an earlier one changed it. */
    takeTraits() {
      const traits = [];
      for (const field of fields) {
        const value = field.read();
        if (!Object.is(value, field.value)) {
          traits.push(`set ${field.label}`);
          Object.assign(field, { value, hasChanged: true });
        } else if (field.hasChanged) {
          traits.push(`kept ${field.label}`);
        }
      }
      if (records.size !== knownRecords) addServices();
      return traits;
    },

    /** The plain values that are still as the first page left them. */
    unchanged: () =>
      fields
        .filter(({ value, hasChanged }) => !hasChanged && Object(value) !== value)
        .map(({ value }) => String(value))
        .join(),
  };
}
