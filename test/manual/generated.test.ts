// A part that is made from the code stands between two marks in its page. `npm run docs` fills it in.
import { packagePath } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import { RULE_NAMES } from '../../apps/server/src/features/reports/import/verdict.js';
import { settingKeys } from '../../apps/server/src/settings/reference.js';
import { GENERATED_PARTS } from './generated-parts.js';
import { pages, read } from './pages.js';
import { withPaths } from './settings-part.js';

const PART = /^<!-- generated: ([a-z-]+) -->\n.*?<!-- prettier-ignore-end -->$/gms;

const partsOf = (text) => [...text.matchAll(PART)].map(([, name]) => name);

const filled = (name) =>
  [
    `<!-- generated: ${name} -->`,
    '<!-- prettier-ignore-start -->\n',
    GENERATED_PARTS[name](),
    '\n<!-- prettier-ignore-end -->',
  ].join('\n');

test.each(pages.filter(({ text }) => partsOf(text).length > 0))(
  '$page agrees with the code; if not, run "npm run docs"',
  async ({ page, text }) => {
    await expect(text.replace(PART, (_, name) => filled(name))).toMatchFileSnapshot(packagePath(page));
  },
);

test('each generated part stands in exactly one page', () => {
  expect(pages.flatMap(({ text }) => partsOf(text)).sort()).toEqual(Object.keys(GENERATED_PARTS).sort());
});

test('every setting is described', () => {
  expect(withPaths(settingKeys()).filter(({ description }) => !description)).toEqual([]);
});

test('every import rule is named', () => {
  const page = read('docs/reference/import-rules.md');
  expect(RULE_NAMES.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
