import { InputError } from 'ibanwerk/files';
import { readFile } from 'node:fs/promises';
import { EntityNotFoundError } from 'typeorm';
import { expect, test } from 'vitest';
import { Log } from './log.js';
import { maskIdentifiers } from './redaction.js';

function logged(write) {
  let line = '';
  write(new Log('info', { write: (text) => void (line += text) }));
  return line;
}

test.each([
  ['a refused file', async () => new InputError('Erika.csv', 'bad-date', 'Erika is no date'), 'bad-date'],
  ['a missing file', () => readFile('/nowhere/Erika.csv'), 'ENOENT: no such file or directory, open'],
  ['bad JSON', async () => JSON.parse('{"name": Erika}'), 'SyntaxError'],
  ['a missing row', async () => new EntityNotFoundError('person', { name: 'Erika' }), 'EntityNotFoundError'],
  ['a quoted value', async () => new RangeError('bad name "Erika\n    at Erika:1"'), 'bad name […]'],
  ['attached data', async () => Object.assign(new Error('no', { cause: 'Erika' }), { row: 'Erika' }), 'no'],
  ['a thrown row', async () => ({ name: 'Erika' }), 'a thrown object'],
])('%s is logged without its data', async (_, make, expected) => {
  const error = await make().catch((thrown) => thrown);
  const line = logged((log) => log.error('failed', error, { id: 7 }));
  expect(JSON.parse(line)).toMatchObject({ level: 'error', id: 7, error: expect.stringContaining(expected) });
  expect(line).not.toContain('Erika');
});

test('an error is logged with the place where it arose', () => {
  expect(JSON.parse(logged((log) => log.error('failed', new Error('x')))).stack[0]).toContain('log.test.ts');
});

test('IdNr and IBAN are masked in message and fields', () => {
  const line = logged((log) => log.info('of 86095742719', { to: 'DE89 3704 0044 0532 0130 00' }));
  expect(JSON.parse(line)).toMatchObject({ msg: 'of [IdNr]', to: '[IBAN]' });
});

test.each(['3f2b8c1e-0000-4000-8000-123456789012', 'a12345678901b', '37040044', '2026-01-05T10:00:00.000Z'])(
  '%s is left as it is',
  (text) => expect(maskIdentifiers(text)).toBe(text),
);
