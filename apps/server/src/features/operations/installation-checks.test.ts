import { afterEach, expect, test, vi } from 'vitest';
import { installationChecks } from './installation-checks.js';

const run = async (name, schema = undefined) =>
  installationChecks({ kowa: { schema } })
    .find((check) => check.name === name)
    .run();

afterEach(() => vi.unstubAllEnvs().unstubAllGlobals());

test('the validator is named, with the reason for a fallback', async () => {
  vi.stubEnv('NODE_OPTIONS', '--no-addons');
  const message = expect.stringMatching(/^libxml2-wasm, since libxmljs2 (does not load|is not installed)/);
  expect(await run('XML validator')).toEqual({ status: 'ok', message });
});

test("the settings' schema is the one that is tried", async () => {
  await expect(run('XML validator', '/none.xsd')).rejects.toThrow('The schema /none.xsd cannot be used');
});

test('the fast path runs only with WebAssembly', async () => {
  expect(await run('fast path')).toMatchObject({ status: 'ok' });
  vi.stubGlobal('WebAssembly', undefined);
  expect(await run('fast path')).toMatchObject({ status: 'warning' });
});
