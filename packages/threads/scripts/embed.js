// Bundles src/runtime/ into a string, from which threads start. A string needs no file to be found,
// so it works from either build, from the source, and inside whatever bundle a user makes.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';

const root = resolve(import.meta.dirname, '..');
const target = resolve(root, 'src/runtime.generated.ts');

function render() {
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
  return `// @generated from runtime/main.ts by \`npm run embed\`. Do not edit: the build checks it.
// prettier-ignore
export const RUNTIME_SOURCE: string = ${JSON.stringify(source)};
`;
}

if (!process.argv.includes('--check')) {
  writeFileSync(target, render());
} else if (readFileSync(target, 'utf8').replaceAll('\r\n', '\n') !== render()) {
  console.error(`${target} is out of date. Run \`npm run embed\` in ${root}.`);
  process.exitCode = 1;
}
