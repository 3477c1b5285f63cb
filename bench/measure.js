import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, chmodSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CLI = fileURLToPath(new URL('../dist/apps/cli/src/main.js', import.meta.url));

/** A folder that goes away when the benchmark ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'ibanwerk-bench-'));
chmodSync(scratch, 0o755);
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Runs a whole process under GNU time: wall and CPU seconds, and the peak memory of its largest process in MB. */
export function measure(command, args, { statuses = [0] } = {}) {
  const report = join(scratch, 'time.txt');
  const start = performance.now();
  const run = spawnSync('/usr/bin/time', ['-f', '%U %S %M', '-o', report, command, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  const seconds = (performance.now() - start) / 1000;
  if (run.error) throw new Error(`The benchmarks need GNU time (Debian: time): ${run.error.message}`);
  if (!statuses.includes(run.status)) throw new Error(`${command} ended with ${run.status}: ${run.stderr}`);
  const [user, system, kib] = readFileSync(report, 'utf8').trim().split('\n').at(-1).split(' ').map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: (kib * 1024) / 1e6, stdout: run.stdout };
}

/** The run with the median wall time. */
export function median(runs, run) {
  return Array.from({ length: runs }, run).sort((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)];
}

/** The median of each contender. They run in turns, so that a busy spell of the machine hits them alike. */
export function inTurns(runs, contenders) {
  const names = Object.keys(contenders);
  const rounds = Array.from({ length: runs }, (_, round) => names.map((name) => contenders[name](round)));
  return Object.fromEntries(names.map((name, at) => [name, median(runs, (_, round) => rounds[round][at])]));
}

/** Prints a target with the measured figure, and fails the benchmark if it is missed. */
export function target(description, met) {
  console.log(`${met ? 'met   ' : 'MISSED'} ${description}`);
  if (!met) process.exitCode = 1;
}
