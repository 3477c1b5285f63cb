// `ibanwerk inspect` on DTAUS files of 100,000 and of one million payments: time must be linear, and memory flat.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Amount, DtausWriter } from 'ibanwerk/payments';
import { CLI, measure, median, scratch, target } from './measure.js';

const [SMALL, LARGE] = [100_000, 1_000_000];
const RUNS = 3;

const party = (name, bankCode, number) => ({ name, account: { country: 'DE', bankCode, number } });
const owner = party('MUSTERFIRMA ERFUNDEN', '10099910', '1234566');

/** Every fourth payment has extensions. Gives the total that `inspect` must find. */
function writeFile(path, count) {
  const file = openSync(path, 'w');
  const writer = new DtausWriter({ kind: 'transfers', owner, createdOn: '2026-03-02' });
  let total = Amount.ZERO;
  let pending = [writer.header()];
  for (let index = 1; index <= count; index++) {
    const amount = new Amount(BigInt(1 + ((index * 7919) % 500_000)));
    const counterparty = party(`EMPFÄNGER ${index}`, String(30_000_000 + (index % 5000)), String(index * 97));
    const purpose = `RECHNUNG ${index} `.repeat(index % 4 === 0 ? 6 : 1).trim();
    pending.push(writer.add({ kind: 'transfer', amount, currency: 'EUR', owner, counterparty, purpose }));
    total = total.plus(amount);
    if (pending.length < 10_000) continue;
    writeFileSync(file, Buffer.concat(pending));
    pending = [];
  }
  writeFileSync(file, Buffer.concat([...pending, writer.trailer()]));
  closeSync(file);
  return total.toString();
}

const files = [SMALL, LARGE].map((count) => {
  const path = join(scratch, `${count}.dta`);
  return { count, path, total: writeFile(path, count) };
});

/** `tail` keeps the summary, and spares this process the listing. */
function inspect({ count, path, total }, flags) {
  const run = measure('sh', [
    '-c',
    '"$@" | tail -n 60',
    'sh',
    process.execPath,
    CLI,
    'inspect',
    path,
    ...flags,
  ]);
  if (
    !run.stdout.includes(`"count": ${count},\n  "total": "${total}"`) ||
    !run.stdout.includes('"errors": 0')
  )
    throw new Error(`Wrong result for ${count} payments:\n${run.stdout}`);
  return run;
}

for (const flags of [['--json', '--summary'], ['--json']]) {
  const name = `inspect ${flags.join(' ')}`;
  const [small, large] = files.map((file) => {
    const run = median(RUNS, () => inspect(file, flags));
    const figures = `${run.seconds.toFixed(2)} s, ${run.cpuSeconds.toFixed(2)} s CPU, ${run.megabytes.toFixed(0)} MB`;
    console.log(`${name}, ${file.count.toLocaleString('en')} payments: ${figures}`);
    return run;
  });
  const [time, memory] = [large.cpuSeconds / small.cpuSeconds, large.megabytes / small.megabytes];
  target(
    `${name}: ten times the payments take at most 12 times the CPU time (${time.toFixed(1)})`,
    time <= 12,
  );
  target(`${name}: and at most 1.3 times the memory (${memory.toFixed(2)})`, memory <= 1.3);
}
