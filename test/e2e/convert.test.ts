import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { CLI, ibanwerk, scratchFolder } from '../harness/cli.js';

const example = (name) => packagePath('examples', name);

function desk() {
  const cwd = scratchFolder();
  return {
    cwd,
    convert: (file, ...flags) =>
      ibanwerk(['convert', file, '--blz-file', example('blz-sample.txt'), ...flags], { cwd }),
    collect: (...args) => ibanwerk(['collect', ...args], { cwd }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    write: (name, content) => writeFileSync(join(cwd, name), content),
    list: (folder = '.') => readdirSync(join(cwd, folder)).sort(),
  };
}

test.each(['txt', 'csv'])('answers the example IBANHIN.%s', async (extension) => {
  const { convert, read } = desk();
  const run = await convert(example(`IBANHIN.${extension}`), '--json');
  expect(run.status).toBe(0);
  expect(run.json()).toMatchObject({
    records: 10,
    codes: { '00': 5, '01': 1, 10: 1, 11: 1, 13: 1, 14: 1 },
    files: [`IBANRUECK.${extension}`, `Begleitinformation_IBANHIN_${extension}.txt`],
    knowledge: 'extended',
    problems: [
      { line: 9, field: 'Kontonummer' },
      { line: 10, field: 'BLZ' },
    ],
  });
  expect(read(`IBANRUECK.${extension}`)).toMatch(/M17.*DE89370400440532013000/);
  expect(run.stderr).toContain('line 9');
  expect(run.stderr).not.toContain('4455660');
});

test('without a directory it answers 49, and says so', async () => {
  const { cwd, write } = desk();
  write('in.csv', '"DE";;M17;;;37040044;532013000;;;;;\n');
  const { status, stdout, stderr } = await ibanwerk(['convert', 'in.csv', '--strict'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(/no directory.*\n +49 +1 /);
  expect(stderr).toContain('--blz-file');
});

test('--strict ends with 3, and only --force replaces files', async () => {
  const { convert, read, write } = desk();
  expect((await convert(example('members.csv'), '--strict')).status).toBe(3);
  write('IBANRUECK_members.csv', 'mine');
  expect((await convert(example('members.csv'))).status).toBe(2);
  expect(read('IBANRUECK_members.csv')).toBe('mine');
  expect((await convert(example('members.csv'), '--force')).status).toBe(0);
  expect(read('IBANRUECK_members.csv')).toContain('Jörg Beispiel;50079990;752691;DE07500799900075269100');
});

test('an answer file that an earlier run left behind is pointed out', async () => {
  const { convert } = desk();
  const first = await convert(example('IBANHIN.csv'), '--own-blz', '10099910', '--foreign', 'convert');
  expect(first.stderr).not.toContain('earlier run');
  const second = await convert(example('IBANHIN.csv'), '--force');
  expect(second.stderr.match(/\S+(?= is left from an earlier run)/g)).toEqual(['IBANRFREMD.csv']);
});

test('a file that is refused late, a pipe and a wrong call leave nothing behind', async () => {
  const { cwd, convert, write, list } = desk();
  write('late.csv', readFileSync(example('IBANHIN.csv'), 'utf8').repeat(3000) + 'x'.repeat(70_000));
  execFileSync('mkfifo', [join(cwd, 'pipe')]);
  expect(await convert('late.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('line 30001'),
  });
  expect(await convert('pipe')).toMatchObject({ status: 1, stderr: expect.stringContaining('a pipe') });
  expect((await convert('missing.csv')).status).toBe(1);
  expect((await convert('late.csv', '--own-blz', '123')).status).toBe(2);
  expect((await convert('late.csv', '--foreign', 'guess')).status).toBe(2);
  expect(list()).toEqual(['late.csv', 'pipe']);
});

test('without WebAssembly, the answer is the same', async () => {
  const { convert, cwd, read } = desk();
  await convert(example('IBANHIN.txt'), '--out', 'usual');
  const args = ['convert', example('IBANHIN.txt'), '--blz-file', example('blz-sample.txt')];
  const run = await ibanwerk(args, { cwd, env: { NODE_OPTIONS: '--jitless' } });
  expect(run.status).toBe(0);
  expect(read('IBANRUECK.txt')).toBe(read('usual/IBANRUECK.txt'));
});

test('a file of many chunks is answered whole, with the checksums of what is on the disk', async () => {
  const { convert, read, write } = desk();
  write('IBANHIN.txt', readFileSync(example('IBANHIN.txt'), 'utf8').repeat(25_000));
  await convert(example('IBANHIN.txt'), '--out', 'once');
  await convert('IBANHIN.txt');
  const sha256 = (text) => createHash('sha256').update(text).digest('hex');
  expect(sha256(read('IBANRUECK.txt'))).toBe(sha256(read('once/IBANRUECK.txt').repeat(25_000)));
  for (const name of ['IBANHIN.txt', 'IBANRUECK.txt'])
    expect(read('Begleitinformation_IBANHIN_txt.txt')).toContain(`${sha256(read(name))}  ${name}`);
});

test('settings count only when they are named, and flags go before them', async () => {
  const { convert, write, read, list } = desk();
  const conversion = {
    ownBlz: [10099910],
    foreign: 'convert',
    attention: true,
    changes: example('changes.csv'),
    terms: example('terms.txt'),
  };
  write('ibanwerk.yaml', JSON.stringify({ conversion }));
  write('small.yaml', 'limits: { inputBytes: 100 }');
  const file = example('IBANHIN.csv');

  await convert(file, '--out', 'a');
  expect(list('a')).toHaveLength(2);
  await convert(file, '--out', 'b', '--config', 'ibanwerk.yaml');
  expect(list('b').slice(1)).toEqual(['IBANRFREMD.csv', 'IBANRUECK.csv', 'Pruefliste_IBANHIN_csv.xlsx']);
  expect(read('b/IBANRUECK.csv')).toMatch(/M19.*DE68100999100004455663";;01/);
  expect(read('b/Begleitinformation_IBANHIN_csv.txt')).toContain('die 10 Datensätze Ihrer Datei IBANHIN.csv');
  const rejecting = await convert(
    file,
    '--out',
    'c',
    '--config',
    'ibanwerk.yaml',
    '--foreign',
    'reject',
    '--json',
  );
  expect(rejecting.json().codes[40]).toBe(6);
  expect((await convert(file, '--config', 'small.yaml')).stderr).toContain('limits.inputBytes');
});

test.each(['debits.dta', 'transfers.tape', 'payments.supa'])('answers the accounts in %s', async (name) => {
  const { convert, read } = desk();
  const { records, files } = (await convert(example(`payments/${name}`), '--json')).json();
  expect(files[0]).toBe(`IBANRUECK_${name}.csv`);
  expect(read(files[0]).match(/^"DE";;".+";;.*;\d{8};\d+;;.*;\d\d\r$/gm)).toHaveLength(records);
  expect(read(files[0])).toMatch(/"DE\d{20}";;00/);
});

test('Ctrl-C leaves no half-written file', async () => {
  const { cwd, write, list } = desk();
  write('in.csv', `BLZ;Konto\n${'37040044;532013000\n'.repeat(2_000_000)}`);
  const args = ['--import', new URL('ctrl-c.js', import.meta.url).href, CLI, 'convert', 'in.csv'];
  const child = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
  expect([await once(child, 'exit'), list()]).toEqual([[null, 'SIGINT'], ['in.csv']]);
});

test('forwarding, from the requests to IBANRFREMD', async () => {
  const { convert, collect, read, list } = desk();
  const own = ['--own-blz', '10099910,10099920,20099910,20099920,37099910'];
  const run = await convert(example('IBANHIN.csv'), ...own, '--foreign', 'forward', '--json');
  expect(run.json()).toMatchObject({ records: 10, forwarded: 2 });
  const replies = [];
  for (const request of list().filter((name) => name.startsWith('IBANHIN_'))) {
    replies.push((await convert(request, '--out', 'replies', '--json')).json().files[0]);
  }

  const register = 'Weiterleitung_IBANHIN_csv.jsonl';
  const early = await collect(register, replies[0], '--json');
  expect([early.status, early.json()]).toMatchObject([
    3,
    { state: 'waiting', open: [{ blz: '50079990' }], files: [] },
  ]);
  expect((await collect(register, replies[0], '--close', '--out', 'closed')).status).toBe(3);
  expect(read('closed/IBANRFREMD.csv')).toMatch(/M17.*00\r\n.*M22.*;40\r\n$/);
  expect((await collect(register, ...replies)).status).toBe(0);
  expect(read('IBANRFREMD.csv')).toMatch(
    /M17.*DE89370400440532013000.*\r\n.*M22.*DE07500799900075269100.*00\r\n$/,
  );

  await convert(example('IBANHIN.csv'), ...own, '--foreign', 'forward', '--wait-days', '0', '--out', 'due');
  expect((await collect(`due/${register}`, '--out', 'due', '--json')).json()).toMatchObject({
    codes: { 40: 2 },
  });
});

test('several files and a folder are answered one by one, and a refused one holds up no other', async () => {
  const { cwd, convert, write, list } = desk();
  mkdirSync(join(cwd, 'in'));
  write('in/IBANHIN.csv', '"DE";;M17;;;37040044;532013000;;;;;\n');
  write('in/IBANRUECK_earlier.csv', '');
  write('in/letter.txt', 'Dear bank');
  const run = await convert('in', example('members.csv'), example('IBANHIN.csv'), '--force', '--json');
  expect([run.status, run.json()]).toMatchObject([
    3,
    {
      answered: 2,
      refused: 2,
      results: [
        { file: 'in/IBANHIN.csv', records: 1, reading: null },
        { file: 'in/letter.txt', error: { code: 'no-header' } },
        { reading: { columns: [{ role: 'blz' }, { role: 'account' }] } },
        { error: { message: expect.stringContaining('IBANRUECK.csv belongs to another file of this run') } },
      ],
    },
  ]);
  expect(run.stderr).toContain('Passed over in/IBANRUECK_earlier.csv');
  expect(list().filter((name) => name.startsWith('IBANRUECK'))).toEqual([
    'IBANRUECK.csv',
    'IBANRUECK_members.csv',
  ]);
});

test('standard input is read, with the chosen columns, and only what changes is returned', () => {
  const { cwd, read } = desk();
  const input = 'Name;Alt;Neu\nA;x;DE69100999100001234566\nB;x;DE27100999200002345676\n';
  const args = [
    CLI,
    'convert',
    '-',
    '--blz-file',
    example('blz-sample.txt'),
    '--column',
    'iban=Neu',
    '--changed-only',
  ];
  const stdout = execFileSync(process.execPath, args, { cwd, input, stdio: 'pipe', encoding: 'utf8' });
  expect(stdout).toMatch(/stdin: 2 records\nRead: column C "Neu" \(iban\)\n.*Changed or failed: 1 record/s);
  expect(read('IBANRUECK_stdin.csv').match(/^[AB];/gm)).toEqual(['B;']);
});

test('the table of changes is checked before any file is answered', async () => {
  const { convert, write, read, list } = desk();
  write('in.csv', 'DE;;Anna;;;30099910;1001;;;;;\n');
  write('typo.csv', 'BLZ alt;BLZ neu\n10099910;30099901\n');
  write('step.csv', 'BLZ;Konto;Ziel\n30099910;1001;2001\n30099910;2001;3001\n');
  expect(await convert('in.csv', '--changes', 'typo.csv')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('typo.csv, line 2, BLZ neu'),
  });
  expect(list()).toHaveLength(3);
  const run = await convert(
    'in.csv',
    '--changes',
    'step.csv',
    '--changes-column',
    'newAccount=Ziel',
    '--one-step',
  );
  expect(run.stderr).toContain('C "Ziel" (newAccount)');
  expect(read('IBANRUECK_in.csv')).toMatch(/0000002001";;01/);
});
