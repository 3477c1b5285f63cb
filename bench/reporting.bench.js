// Reports from the inbox to their recorded return codes: this checkout against the release, one after the other.
//   IBANWERK_BENCH_REPORTS   the size of the stock (default 1,000,000). A fifth of it runs too, for its memory.
//   IBANWERK_BENCH_RELEASE   a built checkout of the release. Without it, one is built from git.
//   IBANWERK_BENCH_LONG=1    runs five times the size in place of a fifth, and compares the times too.
import { CLI, target } from './measure.js';
import { RELEASE, releasedCli } from './released.js';
import { runReporting } from './reporting-run.js';

const MILLION = 1_000_000;
const REPORTS = Number(process.env.IBANWERK_BENCH_REPORTS ?? MILLION);
const IS_LONG = process.env.IBANWERK_BENCH_LONG === '1';
if (!Number.isInteger(REPORTS) || REPORTS < 5) throw new Error('IBANWERK_BENCH_REPORTS must be 5 or more.');

/** Two runs of the same size differ by about this much, with the moments at which garbage is collected. */
const MEMORY_NOISE = 1.1;

const sum = (figures) => Object.values(figures).reduce((total, figure) => total + figure, 0);
const listed = (figures, format) =>
  Object.entries(figures)
    .map(([name, figure]) => `${name} ${format(figure)}`)
    .join(', ');
const inSeconds = (seconds) => `${seconds.toFixed(1)} s`;
const inMegabytes = (megabytes) => `${megabytes.toFixed(0)} MB`;
const counted = ({ count }) => count.toLocaleString('en');

async function measured(name, options) {
  const result = await runReporting(options);
  const { count, first, again, megabytes, disk } = result;
  const share = ((100 * first.cpu.sandbox) / sum(first.cpu)).toFixed(0);
  console.log(
    `${name}, ${counted(result)} reports: ${listed(first.seconds, (at) => `after ${inSeconds(at)}`)}`,
  );
  console.log(`  processor: ${listed(first.cpu, inSeconds)}; the sandbox's share is ${share} %`);
  console.log(`  the service's peak memory: ${inMegabytes(megabytes)}`);
  console.log(`  disk per million: ${listed(disk, (bytes) => inMegabytes(bytes / count))}`);
  console.log(
    `  the same stock again: ${inSeconds(again.seconds.imported)}; processor: ${listed(again.cpu, inSeconds)}`,
  );
  return result;
}

const current = (count) => measured('This checkout', { cli: CLI, count, writesResults: true });

const released = await measured(`Release ${RELEASE.version}`, { cli: releasedCli(), count: REPORTS });
const ours = await current(REPORTS);

/** With a small stock, the schedules and the start-up decide the times. */
const judge =
  REPORTS >= MILLION ? target : (description) => console.log(`not judged below a million: ${description}`);

function judgeRatio(description, [over, under], isMet) {
  const ratio = over / under;
  judge(`${description}: ${inSeconds(over)} / ${inSeconds(under)} = ${ratio.toFixed(2)}`, isMet(ratio));
}

const firstRun = ({ first }) => first.seconds.recorded;
const unchanged = ({ again }) => again.seconds.imported;

target('the journal was written', ours.disk.journal > 0);
judgeRatio(
  'the first run 1.6 times as fast as the release',
  [released, ours].map(firstRun),
  (ratio) => ratio >= 1.6,
);
judgeRatio('the unchanged stock 3 times as fast', [released, ours].map(unchanged), (ratio) => ratio >= 3);

const [small, large] = IS_LONG
  ? [ours, await current(5 * REPORTS)]
  : [await current(Math.ceil(REPORTS / 5)), ours];
judge(
  `memory for ${counted(large)} no higher than for ${counted(small)}, within 10 % of noise: ` +
    `${inMegabytes(large.megabytes)} against ${inMegabytes(small.megabytes)}`,
  large.megabytes <= small.megabytes * MEMORY_NOISE,
);
if (IS_LONG)
  judgeRatio(
    'five times the stock in at most 5.5 times as long',
    [large, small].map(firstRun),
    (ratio) => ratio <= 5.5,
  );
