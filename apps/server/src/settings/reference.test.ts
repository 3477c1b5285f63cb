import { readFileSync } from 'node:fs';
import { packagePath } from 'ibanwerk/files';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { parseSettings } from './load.js';
import { SECTION_LIST, settingKeys } from './reference.js';
import { settingsTemplate } from './template.js';

const PAGE = packagePath('docs/settings.md');
const MARK = '<!-- The rest is made from the schema: npx vitest run --update settings/reference -->';

function flatten(keys, prefix = '') {
  return keys.flatMap((key) => {
    const path = prefix + key.name;
    return [{ ...key, path }, ...flatten(key.keys, `${path}${key.type === SECTION_LIST ? '[]' : ''}.`)];
  });
}

function tableRow({ path, type, choices, required, description, default: given }) {
  const values = choices.map((choice) => `\`${choice}\``).join(', ') || type;
  const preset = given && given !== '{}' ? `\`${given}\`` : required ? 'required' : '';
  return `| \`${path}\` | ${values} | ${preset} | ${description.replace(/[|<*]/g, '\\$&')} |`;
}

function chapter(key) {
  const isSection = key.keys.length > 0;
  const rows = flatten(isSection ? key.keys : [key]).map(tableRow);
  const table = ['| Key | Values | Default | Meaning |', '|-|-|-|-|', ...rows].join('\n');
  return [`## ${key.name}`, isSection ? key.description : '', table].join('\n\n');
}

const parse = (text) => parseSettings(text, 'a.yaml');

test('every key is described', () => {
  expect(flatten(settingKeys()).filter(({ description }) => !description)).toEqual([]);
});

test('docs/settings.md lists the keys as they are', async () => {
  const [introduction] = readFileSync(PAGE, 'utf8').split(MARK);
  const page = [introduction, MARK, ...settingKeys().map(chapter)].join('\n\n');
  await expect(await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE })).toMatchFileSnapshot(
    PAGE,
  );
});

test("init's file changes nothing as it stands", () => {
  expect(parse(settingsTemplate())).toEqual(parse(''));
});

test("init's file, opened up for reporting, is valid and shows the true defaults", () => {
  const wanted = /#(elma|reporters|postcode):/;
  const lines = settingsTemplate().split('\n');
  let closedAt = Infinity;
  const opened = lines.map((line, at) => {
    const depth = line.search(/#\S/);
    if (depth < 0 || depth > closedAt) return line;
    closedAt = lines[at - 1].endsWith('(optional)') && !wanted.test(line) ? depth : Infinity;
    return closedAt === depth ? line : line.replace('#', '');
  });
  const { elma, reporters, ...others } = parse(opened.join('\n'));
  expect(elma).toEqual(parse('elma: { accountId: "1234567890", environment: TEST }').elma);
  expect(reporters).toMatchObject([{ id: 'musterbank', address: { city: 'Berlin' } }]);
  expect({ ...others, reporters: [] }).toEqual(parse(''));
});
