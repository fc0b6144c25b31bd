import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const source = new URL('../src/', import.meta.url);

function importsOf(file) {
  const text = readFileSync(new URL(file, source), 'utf8');
  return [...text.matchAll(/'\.\/([\w-]+)\.js'/g)].map(([, name]) => `${name}.ts`);
}

test('no file imports itself by way of others, even for a type', () => {
  const imports = new Map(readdirSync(source).map((file) => [file, importsOf(file)]));
  expect(imports.get('lender.ts')).toContain('slot.ts');
  // Take away the files whose imports have all gone. What stays is in a circle, or imports one.
  for (let round = imports.size; round > 0; round--) {
    for (const [file, names] of imports) {
      if (!names.some((name) => imports.has(name))) imports.delete(file);
    }
  }
  expect([...imports.keys()]).toEqual([]);
});
