import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  allowJs: true,
  checkJs: true,
  skipLibCheck: true,
  rewriteRelativeImportExtensions: true,
};

/** "Implicitly has an 'any' type", which plain JavaScript cannot help. */
const isImplicitAny = ({ code }) => code >= 7005 && code <= 7053;
const isJavaScript = (file) => /js$/.test(file);

// Each page is a program of its own, but they parse the libraries once between them.
const parsed = new Map();

function createHost(dir) {
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getCurrentDirectory = () => dir;
  host.getSourceFile = (file, ...rest) => {
    if (!parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
    return parsed.get(file);
  };
  return host;
}

/** The name of a sample's file once compiled. */
export const compiledName = (file) => file.replace(/ts$/, 'js');

/** Writes a page's samples to `dir` as JavaScript, and returns the errors as `{ line, message }`. */
export function compile(samples, dir) {
  for (const { file, code } of samples) writeFileSync(join(dir, file), code);
  const paths = samples.map(({ file }) => join(dir, file));
  const options = { ...OPTIONS, suppressOutputPathCheck: true };
  const program = ts.createProgram(paths, options, createHost(dir));

  return samples.flatMap(({ file, line }) => {
    const source = program.getSourceFile(join(dir, file));
    if (!source) return [{ line, message: `Another sample on this page hides ${file}` }];
    const errors = [
      ...program.getSyntacticDiagnostics(source),
      ...program.getSemanticDiagnostics(source),
    ].filter((error) => !(isJavaScript(file) && isImplicitAny(error)));
    if (!isJavaScript(file)) program.emit(source);
    return errors.map(({ start, messageText }) => ({
      line: line + 1 + source.getLineAndCharacterOfPosition(start ?? 0).line,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }));
  });
}
