import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import ts from 'typescript';
import { bundled, isWeir } from './workspace.js';

/** The path from `file` to the copy of a package, in the module format that `file` is in. */
function pathTo(specifier, file, output) {
  const { name, manifest } = bundled.find(({ manifest }) => manifest.name === specifier);
  const entry = manifest.exports['.'][/\.c[jt]s$/.test(file) ? 'require' : 'import'].default;
  return relative(dirname(file), join(output, name, entry)).replaceAll(sep, '/');
}

function redirectImports(file, output) {
  let code = readFileSync(file, 'utf8');
  const { importedFiles } = ts.preProcessFile(code, true, true);
  // From the end, so that the earlier positions stay true. `pos` is that of the opening quote.
  for (const { fileName, pos } of importedFiles.toSorted((a, b) => b.pos - a.pos)) {
    if (!isWeir(fileName)) continue;
    code =
      code.slice(0, pos + 1) +
      pathTo(fileName, file, output) +
      code.slice(pos + 1 + fileName.length);
  }
  writeFileSync(file, code);
}

/**
 * Copies the built packages side by side into the dist/ of `weir`, and points their imports at one
 * another. Nothing is compiled again, so `weir/pool` is the code of `@weir/pool`, on one core.
 */
export function writeBundle(packageDir) {
  const output = join(packageDir, 'dist');
  rmSync(output, { recursive: true, force: true });
  for (const { name, dir, manifest } of bundled) {
    for (const entry of manifest.files) {
      cpSync(join(dir, entry), join(output, name, entry), { recursive: true });
    }
  }
  for (const file of readdirSync(output, { recursive: true })) {
    if (/\.c?[jt]s$/.test(file)) redirectImports(join(output, file), output);
  }
}
