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

const CONVERSION_CODES = `
  SELECT key AS code, sum(value::int)::int AS count FROM conversions, json_each_text(codes) GROUP BY 1 ORDER BY 1`;

const RETURN_CODES = `
  SELECT return_code AS code, count(*)::int FROM reports WHERE return_code IS NOT NULL GROUP BY 1 ORDER BY 1`;

export function printSection(title: string, rows: readonly Row[]): void {
  print(`\n${title}\n${columns(rows, '  ')}`);
}

/** Short, if it lies below the current folder. */
function shown(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith('..') || isAbsolute(short) ? path : short;
}

export async function printResults(stage: DemoContext): Promise<void> {
  const codes = async (sql: string, meaning: (code: string) => string): Promise<Row[]> =>
    (await stage.query<{ code: string; count: number }>(sql)).map(({ code, count }) => [
      `${String(count).padStart(3)} x ${code}`,
      meaning(code),
    ]);
  printSection(
    'Accounts, by IBANRUECK code',
    await codes(CONVERSION_CODES, (code) => (isStatusCode(code) ? STATUS[code].en : '')),
  );
  printSection(
    'Reports, by return code',
    await codes(RETURN_CODES, (code) => describeReturnCode(code).meaning.en),
  );

  const { settings } = stage.service;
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
