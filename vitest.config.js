import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const suite = (name, include, test = {}) => ({ extends: true, test: { name, include, ...test } });

/** These start processes and databases; the limits only end a hang, they do not measure speed. */
const withServices = { testTimeout: 300_000, hookTimeout: 300_000 };
const withPostgres = { ...withServices, globalSetup: [path('./test/harness/postgres.ts')] };

export default defineConfig({
  resolve: {
    alias: [{ find: /^ibanwerk\/(\w+)$/, replacement: `${path('./libs')}/$1/src/index.ts` }],
  },
  test: {
    // Many tests wait for other processes, so even a small machine has room for three at a time.
    maxWorkers: Math.min(6, availableParallelism() + 1),
    // Loading the server anew would cost each file about two seconds.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    setupFiles: [path('./test/seed.js')],
    projects: [
      suite('unit', ['{apps,libs}/**/*.test.{ts,tsx}', 'test/{manual,structure}/*.test.ts'], {
        testTimeout: 60_000,
        hookTimeout: 60_000,
      }),
      suite('e2e', ['test/e2e/**/*.test.ts'], withPostgres),
      // Each file starts and closes a browser of its own.
      suite('browser', ['test/browser/**/*.test.ts'], { ...withPostgres, isolate: true }),
      suite('openssh', ['test/openssh/**/*.test.ts'], withPostgres),
      suite('postgres', ['test/postgres/**/*.test.ts'], withServices),
      suite('soak', ['test/soak/**/*.test.ts'], withServices),
      suite('upgrade', ['test/upgrade/**/*.test.ts'], withServices),
      suite('fuzz', ['test/fuzz/**/*.test.ts'], withServices),
      suite('conformance', ['test/conformance/**/*.test.ts'], withServices),
    ],
  },
});
