import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { packagePath } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { CLI, scratchFolder } from '../harness/cli.js';

const pages = ['README.md', 'CONTRIBUTING.md', 'examples/README.md']
  .concat(readdirSync(packagePath('docs')).map((name) => `docs/${name}`))
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(packagePath(page), 'utf8') }));

const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`^( *)\`\`\`${language}\\n(.*?)^\\1\`\`\`$`, 'gms'))].map((match) => match[2]);

describe('the commands of a page run in order, beside a copy of examples/', () => {
  test.each(pages.filter(({ text }) => blocks(text, 'sh').length > 0))('$page', ({ text }) => {
    const cwd = scratchFolder();
    cpSync(packagePath('examples'), join(cwd, 'examples'), { recursive: true });
    mkdirSync(join(cwd, 'bin'));
    symlinkSync(CLI, join(cwd, 'bin/ibanwerk'));
    const PATH = [join(cwd, 'bin'), dirname(process.execPath), process.env.PATH].join(delimiter);

    // Status 3 is "done, but something needs attention", which many examples are meant to show.
    const strict = `set -o pipefail; trap 'status=$?; [ $status = 3 ] || exit $status' ERR`;
    const script = [strict, 'set -v', ...blocks(text, 'sh'), 'true'].join('\n');
    const env = { ...process.env, PATH, DATABASE_URL: undefined };
    const run = spawnSync('bash', ['-c', script], { cwd, env, encoding: 'utf8', timeout: 240_000 });
    expect(run.status, run.stderr).toBe(0);
  });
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
