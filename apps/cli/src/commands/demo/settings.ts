import { writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { stringify } from 'yaml';
import type { SandboxSettings } from '../../../../elma-sandbox/src/sandbox.js';
import { parseSettings, type Settings } from '../../../../server/src/settings/index.js';

export const BANK = 'musterbank';
export const FAMILIENKASSE = 'familienkasse';
export const CUSTOMER = 'beispiel-gmbh';

const REPORTERS = [
  {
    id: BANK,
    kind: 'bank',
    name: 'Musterbank AG',
    zulassungsnummer: '98765432114',
    email: 'meldewesen@musterbank.example',
    phone: '030/1234567',
    address: { street: 'Bankstraße', houseNumber: '1', postcode: '10115', city: 'Berlin' },
  },
  {
    id: FAMILIENKASSE,
    kind: 'familienkasse',
    name: 'Familienkasse Musterland',
    zulassungsnummer: '86095742719',
    email: 'kindergeld@musterland.example',
    phone: '0231/1234567',
    address: { street: 'Amtsweg', houseNumber: '2', postcode: '44135', city: 'Dortmund' },
  },
];

/** The demo runs its jobs more often than the default, so that a visitor sees a result within seconds. */
const BRISK_JOBS = ['convert', 'import-reports', 'send-reports', 'fetch-answers'];

/** Writes the demo's settings file. No environment is consulted, so nothing of a real installation gets in. */
export async function writeSettings(folder: string, elma: SandboxSettings, port: number): Promise<Settings> {
  const file = join(folder, 'ibanwerk.yaml');
  const text = stringify(
    {
      dataFolder: '.',
      elma,
      reporters: REPORTERS,
      conversion: { attention: true },
      access: { port: (await isFree(port)) ? port : 0 },
      inbox: { settleTime: '1s' },
      jobs: { schedules: Object.fromEntries(BRISK_JOBS.map((job) => [job, '*/5 * * * * *'])) },
      log: { level: 'warn' },
    },
    { lineWidth: 0 },
  );
  await writeFile(file, `# Written again by each start of the demo. All data is invented.\n${text}`);
  return parseSettings(text, file, {});
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer().once('error', () => resolve(false));
    probe.listen(port, '127.0.0.1', () => probe.close(() => resolve(true)));
  });
}
