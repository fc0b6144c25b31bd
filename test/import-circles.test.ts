import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

test.each(['pool', 'resource-pool'])('no file of %s imports itself, even for a type', (name) => {
  const source = join(import.meta.dirname, '../packages', name, 'src');
  const importsOf = (file) =>
    [...readFileSync(join(source, file), 'utf8').matchAll(/'(\.[\w./-]+)\.js'/g)].map(([, path]) =>
      join(dirname(file), `${path}.ts`),
    );
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith('.ts'));
  const imports = new Map(files.map((file) => [file, importsOf(file)]));
  expect(files).toEqual(expect.arrayContaining(imports.get('index.ts')));
  expect(imports.get('index.ts').length).toBeGreaterThan(0);
  // Take away the files whose imports have all gone. What stays is in a circle, or imports one.
  for (let round = imports.size; round > 0; round--) {
    for (const [file, names] of imports) {
      if (!names.some((other) => imports.has(other))) imports.delete(file);
    }
  }
  expect([...imports.keys()]).toEqual([]);
});
