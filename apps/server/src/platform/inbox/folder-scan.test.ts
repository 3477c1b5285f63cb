import { appendFileSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listEntries, settled } from './folder-scan.js';

function folderWith(...names) {
  const folder = mkdtempSync(join(tmpdir(), 'ibanwerk-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of names) writeFileSync(join(folder, name), 'start');
  return folder;
}

test('a file that grows or goes during the wait has not settled', async () => {
  const folder = folderWith('growing', 'gone', 'quiet');
  const seen = await listEntries(folder);
  appendFileSync(join(folder, 'growing'), 'more');
  rmSync(join(folder, 'gone'));
  expect(await settled(seen, 10, new AbortController().signal)).toMatchObject([{ name: 'quiet' }]);
});

test('a new file is waited for, even if a copying program gave it an old date', async () => {
  const folder = folderWith('copied');
  utimesSync(join(folder, 'copied'), 0, 0);
  await expect(settled(await listEntries(folder), 3_600_000, AbortSignal.timeout(20))).rejects.toThrow(
    'aborted',
  );
});

test("a new file is waited for, even if the file server's clock is a day behind", async () => {
  const folder = folderWith('growing');
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
  onTestFinished(() => clock.mockRestore());
  const stop = new AbortController();
  const waiting = settled(await listEntries(folder), 3_600_000, stop.signal);
  stop.abort();
  await expect(waiting).rejects.toThrow('aborted');
});
