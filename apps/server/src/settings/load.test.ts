import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DEFAULT_LIMITS, UsageError } from 'ibanwerk/files';
import { expect, onTestFinished, test } from 'vitest';
import { loadSettings, parseSettings } from './load.js';

const parse = (text, env = {}) => parseSettings(text, '/etc/ibanwerk/a.yaml', env);

function fileWith(content, name = 'a.yaml') {
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test('an empty file is an installation for conversions', () => {
  const { elma, reporters, limits, dataFolder } = parse('');
  expect({ elma, reporters, limits }).toEqual({ elma: undefined, reporters: [], limits: DEFAULT_LIMITS });
  expect(dataFolder).toBe('/etc/ibanwerk/ibanwerk-data');
});

test('paths are relative to the file, and times and sizes have units', () => {
  expect(parse('inbox: { folder: ../in, settleTime: 1.5m }\nlimits: { lineBytes: 2 KiB }')).toMatchObject({
    inbox: { folder: '/etc/in', settleTime: 90_000 },
    limits: { lineBytes: 2048 },
  });
});

test('a number keeps its leading zeros where text is meant', () => {
  expect(parse('elma: { accountId: 0012345678, environment: TEST }').elma.accountId).toBe('0012345678');
});

test('a secret comes from the environment, or from a file less its line end', () => {
  expect(parse('database: { url: { env: URL } }', { URL: 'one' }).database.url).toBe('one');
  expect(parse(`database: { url: { file: ${fileWith('two\r\n')} } }`).database.url).toBe('two');
});

test.each([
  ['log:\n  levle: info', 'line 2, log.levle: there is no such setting'],
  ['\nelma:\n  environment: TEST', 'line 2, elma.accountId: this setting is missing'],
  ['inbox:\n  settleTime: 10', 'line 2, inbox.settleTime: expected a time such as'],
  ['limits: { inputBytes: 4 GB }', 'line 1, limits.inputBytes: expected a size such as'],
  ['reporters:\n  - id: ../x', 'line 2, reporters[0].id: expected up to 64 letters'],
  ['database: { url: "postgres://u:pw@db/x" }', 'database.url: a secret does not belong in this file'],
  ['database: { url: { env: NONE } }', 'database.url: the environment variable NONE is not set'],
  ['database: { url: { file: none } }', 'database.url: cannot read /etc/ibanwerk/none (ENOENT)'],
  ['jobs: { schedules: { alerts: "0 0 1 * 1#2" } }', 'jobs.schedules.alerts: expected a cron expression'],
  ['jobs: { schedules: { alerts: "61 * * * *" } }', 'jobs.schedules.alerts: expected a cron expression'],
  ['jobs:\n  schedules:\n    alerts: */5 * * * *', 'in quotes'],
  ['log: {}\nlog: {}', 'line 2: not valid YAML'],
  ['log:\n\tlevel: info', 'line 2: not valid YAML'],
  ['just words', 'expected keys with values'],
])('%j is refused with its key and cause', (text, message) => {
  expect(() => parse(text)).toThrow(UsageError);
  expect(() => parse(text)).toThrow(message);
});

const TEXT = '# Größe\r\ndataFolder: /srv/Köln\r\n';

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
])('a file in %s reads the same', async (_, bytes) => {
  expect((await loadSettings(fileWith(bytes))).dataFolder).toBe('/srv/Köln');
});

test('a missing file is a wrong call', async () => {
  await expect(loadSettings('/nowhere/a.yaml')).rejects.toThrow(UsageError);
});
