import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { layoutRules } from './scripts/import-rules.js';

/** Which libs each lib may import. Apps may import all of them. */
const LIB_IMPORTS = {
  files: [],
  accounts: ['files'],
  dfue: ['files'],
  elma: ['files'],
  ibanhin: ['accounts', 'files'],
  payments: ['accounts', 'files'],
  kowa: ['accounts', 'elma', 'files'],
};

const TESTS = ['**/*.test.{ts,tsx}', '**/*.fixture.ts', 'test/**', 'bench/**'];

const throughIndex = {
  regex: `(^|/)(libs/|(${Object.keys(LIB_IMPORTS).join('|')})/src/)`,
  message: "Enter a lib through its index: import from 'ibanwerk/<lib>'.",
};

const restrictImports = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const importDirections = Object.entries(LIB_IMPORTS).map(([lib, allowed]) => ({
  files: [`libs/${lib}/**`],
  rules: restrictImports(
    throughIndex,
    {
      regex: `^ibanwerk/(?!(${allowed.join('|')})$)`,
      message: `libs/${lib} may import these libs only: ${allowed.join(', ') || 'none'}.`,
    },
    {
      regex: '(^|/)apps/|^(@nestjs/|typeorm$|pg$|pg-)',
      message: 'Libs are plain TypeScript: no app, no Nest, no database.',
    },
  ),
}));

export default defineConfig(
  globalIgnores(['dist', '.cache', 'ibanwerk-data', 'ibanwerk-demo', 'test-results']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,tsx}'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  { files: ['apps/**', 'migrations/**'], rules: restrictImports(throughIndex) },
  importDirections,
  { files: ['apps/{server,cli}/src/**'], ignores: TESTS, ...layoutRules },
  {
    files: ['apps/web/src/**'],
    languageOptions: { globals: globals.browser },
    rules: restrictImports({
      regex: '^(ibanwerk/|node:)|/(libs|cli|elma-sandbox)/|/server/(?!src/contract/index\\.js$)',
      message: "Of the server's code, the UI may import only the API's contract.",
    }),
  },
  // AssemblyScript has integers of 64 bits.
  { files: ['libs/ibanhin/kernel/**'], rules: { 'no-loss-of-precision': 'off' } },
  // What these tests hand to the page runs there.
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
);
