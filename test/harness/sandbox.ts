import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import {
  startSandbox,
  type Fault,
  type SandboxOptions,
  type Step,
} from '../../apps/elma-sandbox/src/sandbox.js';
import { elmaAccount } from '../../apps/server/src/settings/elma-account.js';
import { parseSettings } from '../../apps/server/src/settings/load.js';

/**
 * A sandbox that ends with the current test. `elma` is the section for a settings file, with short waits between
 * retries; `yaml` is the same as one line of text. Needs the build, for the schema check.
 */
export async function testSandbox(options: Partial<SandboxOptions> = {}) {
  const folder = options.folder ?? mkdtempSync(join(tmpdir(), 'ibanwerk-sandbox-'));
  const sandbox = await startSandbox({ ...options, folder });
  onTestFinished(async () => {
    await sandbox.close();
    if (!options.folder) rmSync(folder, { recursive: true, force: true });
  });
  const elma = { ...sandbox.settings, sftp: { ...sandbox.settings.sftp, backOff: '10ms' } };
  return { ...sandbox, elma, yaml: `elma: ${JSON.stringify(elma)}\n` };
}

export type TestSandbox = Awaited<ReturnType<typeof testSandbox>>;

/** The account that an `elma` section describes, and its transport, which is closed after the current test. */
export async function connect(elma: object) {
  const account = elmaAccount(parseSettings(JSON.stringify({ elma }), 'ibanwerk.yaml').elma);
  const transport = await account.transport();
  onTestFinished(() => transport.close());
  return { account, transport };
}

/** For `intercept`: a fault at the first step that matches, and none after. `struck` is that step. */
export function faultOnce(matches: (step: Step, index: number) => boolean, fault: Fault = 'drop') {
  let index = 0;
  const intercept = (step: Step) => {
    if (intercept.struck || !matches(step, index++)) return undefined;
    intercept.struck = step;
    return fault;
  };
  intercept.struck = undefined as Step | undefined;
  return intercept;
}
