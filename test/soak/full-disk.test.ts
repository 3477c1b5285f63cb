import { execFileSync } from 'node:child_process';
import { appendFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../harness/cli.js';
import { createSite, until } from '../harness/service.js';

const RECORDS = 100_000;
const FILES = ['a', 'b', 'c'];

function smallDisk() {
  const folder = scratchFolder();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=256m,mode=755', 'tmpfs', folder]);
  onTestFinished(() => void execFileSync('umount', ['--lazy', folder]));
  return folder;
}

function fillUp(path: string) {
  for (;;) appendFileSync(path, Buffer.alloc(2 ** 20));
}

const references = (file: string) => Array.from({ length: RECORDS }, (_, at) => `${file}${at}`);

// Only root may mount a file system.
test.runIf(process.getuid?.() === 0)(
  'a full disk under database, inbox and outbox loses nothing',
  async () => {
    const folder = smallDisk();
    const site = await createSite(
      { jobs: { schedules: { convert: '* * * * * *' } } },
      { folder, databaseUrl: '' },
    );
    const node = await site.spawn();
    const drafts = FILES.map((file) => {
      const lines = references(file).map((reference) => `DE;;${reference};;;37040044;532013000;;;;;\n`);
      return site.drop('conversions', 'customer', `IBANHIN_${file}.csv.tmp`, lines.join(''));
    });

    const ballast = join(folder, 'ballast');
    expect(() => fillUp(ballast)).toThrow(/ENOSPC/);
    // Only now may the node see them. A rename takes no room.
    for (const draft of drafts) renameSync(draft, draft.replace(/\.tmp$/, ''));
    await until(() => /ENOSPC|No space left|"53100"/.test(node.log()));
    expect(site.outbox('conversions', 'customer')).toEqual({});

    rmSync(ballast);
    await until(() => Object.keys(site.outbox('conversions', 'customer')).length >= 2 * FILES.length);
    expect(await node.kill()).toBe(0);

    const answers = Object.entries(site.outbox('conversions', 'customer')).filter(([name]) =>
      name.startsWith('IBANRUECK'),
    );
    expect(answers.map(([name]) => name).sort()).toEqual(FILES.map((file) => `IBANRUECK_${file}.csv`));
    for (const [name, content] of answers) {
      const rows = String(content)
        .trimEnd()
        .split('\n')
        .map((line) => line.split(';'));
      expect(rows.map((cells) => cells[2])).toEqual(references(name.at(-5)));
      expect(new Set(rows.map((cells) => cells[9]))).toEqual(new Set(['"DE89370400440532013000"']));
    }
  },
);
