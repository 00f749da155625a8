// Writes the shop's made-up data: node catalogue.js [products] [folder]
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const count = Number(process.argv[2] ?? 100);
const folder = join(process.argv[3] ?? join(import.meta.dirname, 'public'), 'api');
if (!Number.isInteger(count) || count < 1) {
  console.error(`"${process.argv[2]}" is not a number of products. Try: node catalogue.js 100`);
  process.exit(2);
}

const materials = ['oak', 'walnut', 'steel', 'linen', 'brass', 'cork', 'slate'];
const things = ['lamp', 'stool', 'shelf', 'desk', 'tray', 'mirror', 'bench', 'clock', 'vase'];
const finishes = ['natural', 'oiled', 'charcoal', 'chalk', 'moss'];
const sizes = ['small', 'medium', 'large', 'extra large', 'made to measure'];

/** @type {(list: string[], n: number) => string} */
const pick = (list, n) => list[n % list.length];

/** @param {number} id */
function summary(id) {
  return {
    id,
    name: `${pick(materials, id)} ${pick(things, id)} no. ${id}`,
    price: 19 + ((id * 37) % 400) + 0.5,
  };
}

/** @param {number} id */
function product(id) {
  const base = summary(id);
  return {
    ...base,
    description: `A ${pick(things, id)} in solid ${pick(materials, id)}, made to order and shipped flat with every fitting it needs.`,
    variants: Array.from({ length: 24 }, (_, n) => ({
      sku: `sp-${id}-${n + 1}`,
      finish: pick(finishes, n),
      size: sizes[Math.floor(n / finishes.length)],
      weight: 1.25 + ((id + n * 7) % 90) / 8,
      price: base.price + n * 4,
      stock: (id * 3 + n * 5) % 17,
      shipsOn: new Date(Date.UTC(2027, 0, 1 + ((id + n) % 60))).toISOString(),
    })),
    related: Array.from({ length: 6 }, (_, n) => summary(((id + n * 11) % count) + 1)),
  };
}

const ids = Array.from({ length: count }, (_, n) => n + 1);
rmSync(folder, { recursive: true, force: true });
mkdirSync(join(folder, 'products'), { recursive: true });
writeFileSync(join(folder, 'products.json'), JSON.stringify(ids.map(summary)));
writeFileSync(join(folder, 'featured.json'), JSON.stringify(ids.slice(0, 24).map(summary)));
for (const id of ids) {
  writeFileSync(join(folder, 'products', `${id}.json`), JSON.stringify(product(id)));
}
console.log(`Wrote ${count} products.`);
