import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parseSettings } from '../../settings/load.js';
import { checkModes } from './mode-check.js';

const SETTINGS = `
  dataFolder: data
  database: { url: { file: url.txt } }
  elma: { accountId: '1234567890', environment: TEST, key: { file: key.pem } }`;

const CLOSED = {
  'data/': 0o750,
  'data/inbox/': 0o770,
  'data/outbox/': 0o770,
  'data/outbox/conversions/': 0o770,
  'url.txt': 0o600,
  'key.pem': 0o600,
};

test.each([
  [{}, 'ok: data and secrets are closed to other users'],
  [{ 'data/': 0o755 }, 'warning: data (755) is open to all users'],
  [{ 'data/inbox/': 0o773 }, 'warning: data/inbox (773) is open to all users'],
  [{ 'data/outbox/conversions/': 0o775 }, 'ok: data and secrets are closed to other users'],
  [
    { 'data/outbox/': 0o771, 'data/outbox/conversions/': 0o775 },
    'warning: data/outbox/conversions (775) is open to all users',
  ],
  [{ 'key.pem': 0o644 }, 'warning: key.pem (644) is open to all users'],
  [{ 'url.txt': 0o604 }, 'warning: url.txt (604) is open to all users'],
  [{ 'key.pem': 0o640 }, 'warning: key.pem (640) can be read by the group that puts files into the inbox'],
])('modes %#: %j', async (modes, expected) => {
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, mode] of Object.entries({ ...CLOSED, ...modes })) {
    if (name.endsWith('/')) mkdirSync(join(folder, name));
    else writeFileSync(join(folder, name), 'invented');
    chmodSync(join(folder, name), mode);
  }
  const { status, message } = await checkModes(parseSettings(SETTINGS, join(folder, 'ibanwerk.yaml')));
  expect(`${status}: ${message.replace(`${folder}/`, '')}`).toBe(expected);
});
