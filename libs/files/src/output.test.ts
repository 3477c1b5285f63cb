import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { safeFileName, writeFiles } from './output.js';

let folder;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'ibanwerk-'))));
afterEach(() => rmSync(folder, { recursive: true }));

async function writeTwo(output) {
  for (const name of ['a', 'b']) {
    const sink = await output.create(name);
    await sink.write('new ');
    await sink.write(name);
  }
}

test('files appear only when all is done', async () => {
  await writeFiles(folder, {}, async (output) => {
    await writeTwo(output);
    expect(readdirSync(folder).filter((name) => !name.startsWith('.'))).toEqual([]);
  });
  expect(readdirSync(folder)).toEqual(['a', 'b']);
  expect(readFileSync(join(folder, 'b'), 'utf8')).toBe('new b');
});

test('a failure leaves nothing', async () => {
  const failing = writeFiles(folder, {}, (output) =>
    writeTwo(output).then(() => Promise.reject(new Error('late'))),
  );
  await expect(failing).rejects.toThrow('late');
  expect(readdirSync(folder)).toEqual([]);
});

test('a file that appeared meanwhile is replaced only by force', async () => {
  const racing = (output) => writeTwo(output).then(() => writeFileSync(join(folder, 'b'), 'old'));
  await expect(writeFiles(folder, {}, racing)).rejects.toThrow(/--force/);
  expect(readdirSync(folder)).toEqual(['b']);
  expect(readFileSync(join(folder, 'b'), 'utf8')).toBe('old');

  await writeFiles(folder, { force: true }, writeTwo);
  expect(readFileSync(join(folder, 'b'), 'utf8')).toBe('new b');
});

test.each([
  ['../../up', '_.._up'],
  ['Müller & Co: "Q1"', 'Müller _ Co_ _Q1_'],
  ['...', '_'],
  ['ü'.repeat(200), 'ü'.repeat(80)],
])('%s becomes a safe file name', (text, name) => expect(safeFileName(text)).toBe(name));

test('more files than stay open are written in turns', async () => {
  const names = Array.from({ length: 70 }, (_, at) => `f${at}`);
  await writeFiles(folder, {}, async (output) => {
    const sinks = [];
    for (const name of names) sinks.push(await output.create(name));
    for (const part of ['a', 'b']) for (const sink of sinks) await sink.write(part);
  });
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(
    names.map(() => 'ab'),
  );
});
