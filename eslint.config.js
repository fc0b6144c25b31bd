import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const THIRD_PARTY = {
  regex: '^(?!\\.|@weir/)',
  message: 'Primitives run in browsers too, and depend on nothing outside Weir.',
};

/** What each folder of the pool may import beside its public types. Type imports count. */
const POOL_IMPORTS = {
  api: [],
  scaling: [],
  task: [],
  waiting: ['task/'],
  gates: ['task/'],
  running: ['task/'],
  flow: ['task/', 'waiting/', 'gates/', 'running/'],
  feeds: ['task/', 'pool\\.js'],
};

export default defineConfig(
  globalIgnores(['**/dist/', '**/.turbo/', 'coverage/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['{packages,apps}/*/src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './apps/fetcher/src/dashboard/page/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Whatever user code throws is passed on untouched, Error or not.
      '@typescript-eslint/only-throw-error': 'off',
      '@typescript-eslint/prefer-promise-reject-errors': 'off',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'MethodDefinition[kind=/et$/] > PrivateIdentifier.key',
          message:
            'Use a method: Node 20 leaves compiled code for every use of a private accessor.',
        },
      ],
    },
  },
  {
    files: ['packages/*/src/**/*.ts'],
    ignores: ['packages/{threads,redis,redis-core,resque,bullmq,otel}/**'],
    rules: { 'no-restricted-imports': ['error', { patterns: [THIRD_PARTY] }] },
  },
  Object.entries(POOL_IMPORTS).map(([folder, allowed]) => ({
    files: [`packages/pool/src/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            THIRD_PARTY,
            {
              regex: `^\\.\\./(?!(${['api/', 'scaling/policy', ...allowed].join('|')}))`,
              message: `Imports point one way. ${folder}/ reports upward through callbacks.`,
            },
          ],
        },
      ],
    },
  })),
);
