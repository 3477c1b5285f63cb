import { packagePath } from 'ibanwerk/files';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mutate, seeded } from './mutations.js';
import { readerProcess } from './reader-process.js';
import { SAMPLES } from './samples.js';

const SEED = process.env.FUZZ_SEED ?? '139';
/** For each kind of file: so many small changes, and so many files with one piece repeated to SWOLLEN_BYTES. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const SWOLLEN_RUNS = Number(process.env.FUZZ_SWOLLEN_RUNS ?? 4);
const SWOLLEN_BYTES = Number(process.env.FUZZ_SWOLLEN_BYTES ?? 200_000);

function saved(name, bytes) {
  const folder = packagePath('test-results/fuzz');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

test.each(Object.entries(SAMPLES))(
  '%s: each file that is changed at random is read or refused',
  async (kind, samples) => {
    const read = readerProcess();
    for (const sample of samples) expect((await read(sample)).outcome, sample.name).toBe('read');

    // Each of these starts a process of its own.
    const runs = kind === 'older workbooks' ? Math.ceil(RUNS / 10) : RUNS;
    const counts = { read: 0, refused: 0 };
    const faults = [];
    let slowest = 0;
    for (let run = 0; run < runs + SWOLLEN_RUNS; run++) {
      const random = seeded(`${SEED} ${kind} ${run}`);
      const sample = samples[random(samples.length)];
      const bytes = mutate(random, sample.bytes, run < runs ? 0 : SWOLLEN_BYTES);
      const { outcome, cpuSeconds = 0 } = await read({ ...sample, bytes });
      slowest = Math.max(slowest, cpuSeconds);
      if (outcome in counts) counts[outcome]++;
      else faults.push(`${sample.reader} ${saved(`${SEED}-${run}-${sample.name}`, bytes)}: ${outcome}`);
    }
    console.log(
      `${kind}: ${counts.read} read, ${counts.refused} refused, at most ${slowest.toFixed(1)} CPU s each`,
    );
    expect(faults).toEqual([]);
  },
  0,
);
