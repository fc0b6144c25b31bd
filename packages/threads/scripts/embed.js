// Bundles src/runtime/ into a string, from which threads start. A string needs no file to be found,
// so it works from either build, from the source, and inside whatever bundle a user makes.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
export const target = resolve(root, 'src/runtime.generated.ts');

export function render() {
  const { outputFiles } = buildSync({
    absWorkingDir: root,
    entryPoints: ['src/runtime/main.ts'],
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'es2022',
    minifyWhitespace: true,
    write: false,
  });
  const source = `${outputFiles[0].text}//# sourceURL=weir:thread`;
  return `// Made from runtime/main.ts by \`npm run embed\`. Do not edit.
// prettier-ignore
export const RUNTIME_SOURCE: string = ${JSON.stringify(source)};
`;
}

if (process.argv[1] === import.meta.filename) writeFileSync(target, render());
