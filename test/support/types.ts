import { run, tool, writeFiles } from './commands.js';

/** Compiles `files` in a user's strict project, checking Weir's declarations too. */
export function compileStrictly(dir, files, compilerOptions) {
  const strict = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    skipDefaultLibCheck: true,
    noEmit: true,
    target: 'es2022',
    module: 'node16',
    lib: ['es2022'],
    types: ['node'],
  };
  const tsconfig = {
    compilerOptions: { ...strict, ...compilerOptions },
    files: Object.keys(files),
  };
  writeFiles(dir, { ...files, 'tsconfig.json': tsconfig });
  return run(tool('tsc'), ['--project', dir]);
}

/** A module that imports each of `packages`, and fails to compile if the types are `any`. */
export function typedUse(prefix, packages) {
  return `
    ${packages.map(({ name }, i) => `export * as package${i} from '${prefix}/${name}';`).join('\n')}
    import { Pool } from '${prefix}/pool';
    import { Semaphore } from '${prefix}/semaphore';

    export async function use(signal: AbortSignal): Promise<number> {
      using permit = await new Semaphore(1).acquire({ signal, timeout: undefined });
      await using pool = new Pool();
      // @ts-expect-error: the result is a number
      const text: string = await pool.run(() => 1);
      return pool.run(({ attempt }) => attempt, { signal });
    }`;
}
