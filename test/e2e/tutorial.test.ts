// Follows docs/tutorial.md as a reader would, and compares what each command prints with what the page shows.
// After a message has changed, `npm run docs` writes the new output into the page.
import { spawn, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, scratchFolder } from '../harness/cli.js';
import { createDatabase, until } from '../harness/service.js';

const PAGE = packagePath('docs/tutorial.md');

/** A block, and the last file that the paragraph above it names. */
const BLOCK = /(?:`([\w.]+)`:\n\n)?^```(\w+)\n(.*?)^```$/gms;

/** The reader's two terminals. `type` gives what a command prints, with fixed values for those that differ each time. */
async function openTerminals() {
  const cwd = realpathSync(scratchFolder());
  // The reader has the embedded database. That of the test run saves starting one for each command.
  const env = { ...process.env, DATABASE_URL: await createDatabase(), IBANWERK_CONFIG: undefined };
  const sandbox = { stdout: '', stderr: '', deliveries: 0 };
  const statuses = [];
  const uuids = [];

  async function startSandbox(args) {
    const child = spawn(process.execPath, [CLI, ...args, '--port', '0'], { cwd });
    onTestFinished(() => void child.kill('SIGKILL'));
    for (const stream of ['stdout', 'stderr'])
      child[stream].setEncoding('utf8').on('data', (text) => (sandbox[stream] += text));
    await until(() => /hostKey: .*\n/.test(sandbox.stdout) && sandbox.stderr.endsWith('\n'));
    appendFileSync(join(cwd, 'ibanwerk.yaml'), sandbox.stdout);
    return (sandbox.stderr + sandbox.stdout.trimEnd() + '\n')
      .replace(/port: \d+/, 'port: 2222')
      .replace(/(hostKey: \S+ \S{12})\S+/, '$1...');
  }

  async function run(args) {
    // Both streams go into one pipe, so that their lines keep the order that a terminal shows.
    const call = ['-c', '"$@" 2>&1', 'sh', process.execPath, CLI, ...args];
    const { status, stdout: printed } = spawnSync('sh', call, {
      cwd,
      env,
      encoding: 'utf8',
      timeout: 240_000,
    });
    expect([0, 3], printed).toContain(status);
    if (status !== 0) statuses.push(`${args.join(' ')}: ${status}`);
    if (args.includes('send-reports')) {
      sandbox.deliveries++;
      await until(() => sandbox.stderr.match(/^IBANMeldung\./gm)?.length === sandbox.deliveries);
    }
    return args.includes('--generate') ? printed.replace(/^\S+$/m, 'pK-Qy9HW9aeoXiuMHZEV') : printed;
  }

  function fixedUuid(uuid) {
    if (!uuids.includes(uuid)) uuids.push(uuid);
    return `42febcf${uuids.indexOf(uuid)}-53fb-4835-81e1-258c1024765f`;
  }

  async function type(line) {
    const args = line.split(' ').slice(2);
    const printed = await (args[0] === 'sandbox' ? startSandbox(args) : run(args));
    // Feedback and answer may be read in either order, so the page always shows the feedback first.
    return printed
      .replaceAll(cwd, '/home/you/tutorial')
      .replace(/^(musterbank\/)\S+\.xml(?=: (?:delivery|feedback|answer))/gm, '$1….xml')
      .replace(/^(.*: answer to .*\n)(.*: feedback on .*\n)/m, '$2$1')
      .replace(/[\da-f]{8}-[\da-f-]{27}/g, fixedUuid);
  }

  return { cwd, type, statuses };
}

test('the tutorial leads to a corrected rejection, and prints what it shows', async () => {
  const { cwd, type, statuses } = await openTerminals();
  const page = readFileSync(PAGE, 'utf8');

  const contents = [];
  for (const [, file, language, content] of page.matchAll(BLOCK)) {
    if (language === 'csv') writeFileSync(join(cwd, file), content);
    if (language === 'yaml') appendFileSync(join(cwd, file), content);
    let transcript = '';
    for (const line of content.match(/^\$ .*/gm) ?? []) transcript += `${line}\n${await type(line)}`;
    contents.push(transcript || content);
  }

  // What the page's own sentences promise. An update of the page does not change these.
  const outbox = join(cwd, 'ibanwerk-data/outbox/reports/musterbank');
  const results = readdirSync(outbox)
    .flatMap((file) => readFileSync(join(outbox, file), 'utf8').trim().split('\r\n').slice(1))
    .map((row) => row.split(';'))
    .map(([, reference, , , state, code]) => `${reference} ${state} ${code}`);
  expect(results.sort()).toEqual(['K-1 accepted 00', 'K-2 accepted 00', 'K-2 rejected 01']);
  expect(statuses).toEqual(['run fetch-answers: 3']);

  const shown = page.replace(BLOCK, (block, _file, _language, content) => {
    const printed = contents.shift();
    return block.replace(content, () => printed);
  });
  await expect(shown).toMatchFileSnapshot(PAGE);
});
