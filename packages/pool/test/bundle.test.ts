import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

/** What a browser bundle that imports only these names from the build comes to. */
async function bundle(names) {
  const resolveDir = fileURLToPath(new URL('..', import.meta.url));
  const { outputFiles } = await build({
    stdin: { contents: `export { ${names} } from '@weir/pool';`, resolveDir },
    // The repository's own tsconfig would point at the source.
    tsconfigRaw: {},
    bundle: true,
    format: 'esm',
    write: false,
    minifyWhitespace: true,
  });
  return outputFiles[0].text;
}

test('importing only Pool leaves out the map family and the scaling policies', async () => {
  const extras = [
    'map',
    'mapStream',
    'batches',
    'TaskGroup',
    'stepwise',
    'doubling',
    'aimd',
    'adaptive',
  ];
  const [alone, everything] = await Promise.all([bundle('Pool'), bundle(['Pool', ...extras])]);
  for (const name of [...extras, 'Mapper', 'Cohort']) {
    const declaration = new RegExp(`(function|class|var) ${name}\\b`);
    expect(declaration.test(everything), name).toBe(true);
    expect(declaration.test(alone), name).toBe(false);
  }
});
