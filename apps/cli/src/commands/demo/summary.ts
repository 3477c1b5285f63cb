import { STATUS, isStatusCode } from 'ibanwerk/accounts';
import { packagePath } from 'ibanwerk/files';
import { describeReturnCode } from 'ibanwerk/kowa';
import { readdir } from 'node:fs/promises';
import { isAbsolute, join, relative } from 'node:path';
import { inboxFolder, outboxFolder } from '../../../../server/src/index.js';
import type { Settings } from '../../../../server/src/settings/index.js';
import { columns, type Row } from '../../terminal/columns.js';
import { print } from '../../terminal/output.js';
import type { DemoContext } from './demo-context.js';
import { BANK, CUSTOMER } from './settings.js';

export function printSection(title: string, rows: readonly Row[]): void {
  print(`\n${title}\n${columns(rows, '  ')}`);
}

/** The path relative to the current folder, if it is inside that folder. */
function shown(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

export async function printResults(demo: DemoContext): Promise<void> {
  const codes = (counts: Readonly<Record<string, number>>, meaning: (code: string) => string): Row[] =>
    Object.keys(counts)
      .sort()
      .map((code) => [`${String(counts[code]).padStart(3)} x ${code}`, meaning(code)]);
  const returnCodes: Record<string, number> = {};
  for (const { returnCode } of await demo.reports())
    if (returnCode !== null) returnCodes[returnCode] = (returnCodes[returnCode] ?? 0) + 1;
  printSection(
    'Accounts, by IBANRUECK code',
    codes(await demo.recordsByCode(), (code) => (isStatusCode(code) ? STATUS[code].en : '')),
  );
  printSection(
    'Reports, by return code',
    codes(returnCodes, (code) => describeReturnCode(code).meaning.en),
  );

  const { settings } = demo.service;
  const outbox = outboxFolder(settings, 'conversions', CUSTOMER);
  const answers = (await readdir(outbox)).filter((name) => /^IBANRUECK.*\.(csv|txt)$/.test(name));
  printSection('Files', [
    ...answers.map((name) => ['answer', shown(join(outbox, name))]),
    ['import receipts', shown(outboxFolder(settings, 'reports'))],
    ['what the sandbox got', shown(join(settings.dataFolder, 'sandbox'))],
    ['settings', shown(join(settings.dataFolder, 'ibanwerk.yaml'))],
  ]);
}

export function printInvitation(settings: Settings, url: string, logins: readonly Row[]): void {
  const copy = (file: string, area: string, owner: string): Row => [
    shown(packagePath('examples', file)),
    'into',
    shown(inboxFolder(settings, area, owner)),
  ];
  printSection('Copy a file into an inbox, and it is answered within seconds', [
    copy('members.csv', 'conversions', CUSTOMER),
    copy('reports.csv', 'reports', BANK),
  ]);
  printSection('Logins, new with each start', logins);
  print(`\nThe review UI is serving at ${url}\nStop it with Ctrl+C.`);
}
