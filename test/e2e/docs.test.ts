// Runs the `sh` blocks of the manual. The tutorial has a test of its own, and test/manual checks the rest.
import { spawnSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { CLI, scratchFolder } from '../harness/cli.js';
import { createDatabase } from '../harness/service.js';
import { blocks, pages } from '../manual/pages.js';

/** Stands in for the command. It ends the script if a call prints nothing, or a stack trace. */
const WRAPPER = `
  set -e -o pipefail
  ibanwerk() {
    local status=0
    "$NODE" "$CLI" "$@" > .stdout 2> .stderr || status=$?
    cat .stdout; cat .stderr >&2
    [ -s .stdout ] || [ -s .stderr ] || { echo 'It printed nothing.' >&2; exit 90; }
    if grep -q '^    at ' .stderr; then exit 91; fi
    return $status
  }`;

/** Each command must end with status 0, or with the one that a comment such as `# status 3` behind it names. */
async function runCommands(commands) {
  const cwd = scratchFolder();
  cpSync(packagePath('examples'), join(cwd, 'examples'), { recursive: true });
  const checked = commands.replace(/ +# status (\d)\b.*$/gm, ' && status=0 || status=$?; [ $status = $1 ]');
  // The database of the test run saves starting an embedded one for each command.
  const DATABASE_URL = /^ibanwerk reports /m.test(commands) ? await createDatabase() : undefined;
  const env = { ...process.env, NODE: process.execPath, CLI, DATABASE_URL };
  const script = [WRAPPER, 'set -v', checked].join('\n');
  return spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', timeout: 240_000 });
}

/** The IBANHIN line and its answer that the README shows. */
const [SHOWN_LINE, SHOWN_ANSWER] = blocks(pages[0].text, 'text')[0].split('\n');

/** A further command for a page, and what the text around the page's commands promises that they print. */
const PROMISES = {
  'README.md': {
    then: 'cat examples/IBANHIN.csv answers/IBANRUECK.csv',
    prints: [SHOWN_LINE, SHOWN_ANSWER],
  },
  'docs/operations/converting.md': { prints: ['IBAN;BIC;Code;Bedeutung', 'Änderung', 'IBANRUECK_stdin'] },
  'docs/operations/forwarding.md': { prints: ['Weiterleitung_IBANHIN_csv.jsonl', 'case/IBANRFREMD.csv'] },
  'docs/operations/sending-reports.md': { then: 'ls faults', prints: ['.uuids.csv', '.refused.csv'] },
};

describe('the commands of a page run in order, beside a copy of examples/', () => {
  test.each(pages.filter(({ text }) => blocks(text, 'sh').length > 0))('$page', async ({ page, text }) => {
    const { then = '', prints = [] } = PROMISES[page] ?? {};
    const run = await runCommands([...blocks(text, 'sh'), then].join('\n'));
    expect(run.status, run.stderr).toBe(0);
    for (const printed of prints) expect(run.stdout).toContain(printed);
  });

  test.each(['ibanwerk check DE89370400440532013001', 'ibanwerk --version # status 3'])(
    'another status fails: %s',
    async (line) => {
      expect([1, 3]).toContain((await runCommands(`${line}\ntrue`)).status);
    },
  );
});
