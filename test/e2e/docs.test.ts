import { packagePath } from 'ibanwerk/files';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, scratchFolder } from '../harness/cli.js';

const pages = ['README.md', 'CONTRIBUTING.md', 'examples/README.md']
  .concat(readdirSync(packagePath('docs')).map((name) => `docs/${name}`))
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(packagePath(page), 'utf8') }));

const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`^( *)\`\`\`${language}\\n(.*?)^\\1\`\`\`$`, 'gms'))].map((match) => match[2]);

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
function runCommands(commands) {
  const cwd = scratchFolder();
  cpSync(packagePath('examples'), join(cwd, 'examples'), { recursive: true });
  const checked = commands.replace(/ +# status (\d)\b.*$/gm, ' && status=0 || status=$?; [ $status = $1 ]');
  const env = { ...process.env, NODE: process.execPath, CLI, DATABASE_URL: undefined };
  const script = [WRAPPER, 'set -v', checked].join('\n');
  return spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', timeout: 240_000 });
}

/** What the text around a page's commands promises that they print. */
const PRINTS = {
  'README.md': ['DE89370400440532013000', 'Wrote answers/IBANRUECK.csv', 'Refused: 0'],
  'docs/converting.md': ['Wrote case/IBANRFREMD.csv'],
  'docs/operations.md': ['The audit trail is intact.', 'Wrote monday.backup'],
};

describe('the commands of a page run in order, beside a copy of examples/', () => {
  test.each(pages.filter(({ text }) => blocks(text, 'sh').length > 0))('$page', ({ page, text }) => {
    const run = runCommands(blocks(text, 'sh').join('\n'));
    expect(run.status, run.stderr).toBe(0);
    for (const printed of PRINTS[page] ?? []) expect(run.stdout).toContain(printed);
  });

  test.each(['ibanwerk check DE89370400440532013001', 'ibanwerk --version # status 3'])(
    'another status fails: %s',
    (line) => {
      expect([1, 3]).toContain(runCommands(`${line}\ntrue`).status);
    },
  );
});

test('links lead to files and headings that exist', () => {
  const anchor = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
  const anchors = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)$/gm)].map((match) => anchor(match[1]));
  const broken = pages.flatMap(({ page, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)]
      .filter(([, file, heading]) => {
        const path = file ? packagePath(dirname(page), file) : packagePath(page);
        return !existsSync(path) || (heading !== undefined && !anchors(path).includes(heading));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
