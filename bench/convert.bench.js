// Converts generated records in both forms, beside ktoblzcheck and a plain copy. IBANWERK_REFERENCE names the folder
// with the Bundesbank's directory; IBANWERK_BENCH_RECORDS and IBANWERK_BENCH_RUNS make a short trial.
import { execFileSync } from 'node:child_process';
import { appendFileSync, closeSync, fsyncSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Converter, readDirectory } from 'ibanwerk/accounts';
import { fileSource } from 'ibanwerk/files';
import { CLI, inTurns, measure, scratch, target } from './measure.js';

const RECORDS = Number(process.env.IBANWERK_BENCH_RECORDS ?? 5_000_000);
const RUNS = Number(process.env.IBANWERK_BENCH_RUNS ?? 5);
if (!process.env.IBANWERK_REFERENCE) throw new Error('Set IBANWERK_REFERENCE (see CONTRIBUTING.md).');
const DIRECTORY = join(process.env.IBANWERK_REFERENCE, 'blz/blz-ext-2025-09-08.txt');

const directory = await readDirectory(fileSource(DIRECTORY));
const converter = new Converter(directory);

let seed = 20130422;
const random = () => (seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff;
const pick = (list) => list[Math.floor(random() * list.length)];

/** At any bank of the directory, with 6 to 10 digits. Three in a hundred are mistyped. */
function randomAccount() {
  for (;;) {
    const { blz } = pick(directory.banks);
    const least = 10 ** (5 + Math.floor(random() * 5));
    const stem = Math.floor((least + random() * 9 * least) / 10) * 10;
    const valid = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].filter(
      (last) => converter.convertNumbers(blz, stem + last).hasIban,
    );
    if (valid.length > 0)
      return { blz, account: random() < 0.03 ? stem + ((valid[0] + 1) % 10) : stem + pick(valid) };
  }
}

const NAMES = [
  'Meyer',
  'Schmidt',
  'Schneider',
  'Fischer',
  'Weber',
  'Wagner',
  'Becker',
  'Müller',
  'Schäfer',
  'Koch',
];
const UNFILLED = `${' '.repeat(31)}${'0'.repeat(22)}${' '.repeat(22)}`;
const LINES = {
  fixed: ({ blz, account }, reference) =>
    `DEMUSTR${reference.padEnd(41)}0000${blz}${String(account).padStart(10, '0')}${UNFILLED}\r\n`,
  csv: ({ blz, account }, reference) => `"DE";"MUSTR";"${reference}";;;${blz};${account};;;;;\r\n`,
  peer: ({ blz, account }) => `${blz} ${account}\n`,
};

/** The same accounts in each form, in Latin-1. */
function generate(count) {
  const paths = Object.fromEntries(
    Object.keys(LINES).map((form) => [form, join(scratch, `IBANHIN_${form}_${count}`)]),
  );
  for (let done = 0; done < count; done += 100_000) {
    const accounts = Array.from({ length: Math.min(100_000, count - done) }, randomAccount);
    for (const [form, line] of Object.entries(LINES)) {
      const lines = accounts.map((account, at) => line(account, `K${done + at} ${NAMES[at % NAMES.length]}`));
      appendFileSync(paths[form], lines.join(''), 'latin1');
    }
  }
  // Or the disk would still be busy with these while it is being timed.
  for (const path of Object.values(paths)) {
    const file = openSync(path);
    fsyncSync(file);
    closeSync(file);
  }
  return paths;
}

const OUT = join(scratch, 'out');

function timed(command, args) {
  const run = measure(command, args);
  rmSync(OUT, { recursive: true, force: true });
  return run;
}

function convert(path, count) {
  const run = timed(process.execPath, [
    CLI,
    'convert',
    path,
    '--blz-file',
    DIRECTORY,
    '--out',
    OUT,
    '--json',
  ]);
  const { records, codes } = JSON.parse(run.stdout);
  if (records !== count) throw new Error(`${records} of ${count} records were answered.`);
  return { ...run, refused: codes['11'] ?? 0 };
}

/** It gets our directory in its own format, so that it knows the same banks. */
function buildPeer() {
  const [driver, banks] = [join(scratch, 'ktoblzcheck'), join(scratch, 'bankdata.txt')];
  const source = fileURLToPath(new URL('ktoblzcheck.cpp', import.meta.url));
  try {
    execFileSync('g++', ['-O2', '-w', '-o', driver, source, '-lktoblzcheck']);
  } catch (cause) {
    throw new Error('This benchmark needs g++ and libktoblzcheck (Debian: libktoblzcheck1-dev).', { cause });
  }
  writeFileSync(banks, directory.banks.map(({ blz, method }) => `${blz}\t${method}\tBank\tOrt\n`).join(''));
  return (...args) => timed(driver, [banks, ...args]);
}

const COPY = 'dd if="$0" of="$1" bs=1M conv=fsync';
/** What any converter has to do besides converting, all at once. No answer is smaller than its input. */
const FLOOR = `openssl sha256 "$0" & openssl sha256 "$0" & ${COPY} && wait`;

const show = (name, { seconds, cpuSeconds, megabytes }, remark) =>
  console.log(
    `${name.padEnd(16)} ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s CPU, ${megabytes.toFixed(0)} MB, ` +
      `${(RECORDS / seconds / 1e6).toFixed(2)} million records/s, ${remark}`,
  );

/** Guards against a slowdown, and no goal: a quarter below the lowest ratios that noise gave (docs/performance.md). */
const LEAST_RATIOS = { fixed: { filter: 0.37, peer: 0.29 }, csv: { filter: 0.5, peer: 0.39 } };

const FEWER = Math.ceil(RECORDS / 10);
const [large, small, tiny] = [RECORDS, FEWER, 10].map(generate);

console.log(`${RECORDS} records, whole processes, in turns, median of ${RUNS}`);
const ktoblzcheck = buildPeer();

for (const form of ['fixed', 'csv']) {
  const { peer, filter, copy, floor, run, fewer } = inTurns(RUNS, {
    peer: () => ktoblzcheck(large.peer),
    filter: () => ktoblzcheck(large[form], form, OUT),
    copy: () => timed('sh', ['-c', COPY, large[form], OUT]),
    floor: () => timed('sh', ['-c', FLOOR, large[form], OUT]),
    run: () => convert(large[form], RECORDS),
    fewer: () => convert(small[form], FEWER),
  });
  const against = ({ seconds }) => `we have ${(seconds / run.seconds).toFixed(2)} times its speed`;
  show(`convert, ${form}`, run, `${run.refused} with code 11`);
  show('ktoblzcheck', peer, `checks alone, ${JSON.parse(peer.stdout).valid} valid; ${against(peer)}`);
  show(`filter, ${form}`, filter, `ktoblzcheck on this file, writing verdicts; ${against(filter)}`);
  show(`copy, ${form}`, copy, `with fsync; ${against(copy)}`);
  show(`floor, ${form}`, floor, `the copy beside two SHA-256; ${against(floor)}`);

  for (const [name, { seconds }, least] of [
    ['reading our file', filter, LEAST_RATIOS[form].filter],
    ['checking alone', peer, LEAST_RATIOS[form].peer],
  ]) {
    const ratio = seconds / run.seconds;
    target(
      `${form}: ${ratio.toFixed(2)} times the speed of ktoblzcheck ${name} (at least ${least})`,
      ratio >= least,
    );
  }
  target(
    `${form}: ${fewer.megabytes.toFixed(0)} MB for ${FEWER} records, ${run.megabytes.toFixed(0)} MB for ${RECORDS} (under 250, at most a quarter more)`,
    run.megabytes < 250 && run.megabytes <= 1.25 * fewer.megabytes,
  );
}

const { ten, bare } = inTurns(9, {
  ten: () => convert(tiny.fixed, 10),
  bare: () => timed(process.execPath, ['-e', '']),
});
const start = ten.seconds - bare.seconds;
target(
  `ten records with the full directory: ${start.toFixed(3)} s more than a bare node (at most 0.3)`,
  start <= 0.3,
);
