import type { Options } from 'tsup';

// Paths are relative to the package being built.
const shared = {
  tsconfig: '../../tsconfig.base.json',
  target: 'es2022',
  removeNodeProtocol: false,
  clean: true,
} satisfies Options;

export const app: Options = { ...shared, entry: ['src/cli.ts'], format: 'esm' };

export const library: Options = {
  ...shared,
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  // Handles support `using`, whose symbols a user's `lib` setting may not include.
  dts: !process.env.WEIR_NO_TYPES && { banner: '/// <reference lib="esnext.disposable" />' },
};

export default library;
