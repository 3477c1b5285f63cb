import { expect, test } from 'vitest';
import { parseSettings } from './load.js';
import { settingsTemplate } from './template.js';

const parse = (text) => parseSettings(text, 'a.yaml');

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
