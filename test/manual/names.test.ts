// The commands, options and settings that the pages mention must exist.
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { settingKeys } from '../../apps/server/src/settings/reference.js';
import { program } from './commands-part.js';
import { blocks, pages } from './pages.js';
import { withPaths } from './settings-part.js';

/** The words of a call that are neither a command nor one of its options. Arguments are not checked. */
function unknownWords(call) {
  const words = call.split(/\s+/);
  let command = program;
  while (command.commands.length > 0 && /^[a-z]/.test(words[0] ?? '')) {
    const name = words.shift();
    command = command.commands.find((one) => one.name() === name);
    if (!command) return [name];
  }
  const flags = [command, ...command.commands].flatMap(({ options }) => options.map(({ long }) => long));
  return words.filter((word) => word.startsWith('--') && ![...flags, '--help'].includes(word));
}

const settings = withPaths(settingKeys());
const SECTIONS = settingKeys().map(({ name }) => name);
const settingAt = (path) => settings.find((key) => key.path.replaceAll('[]', '') === path);

/** The paths in a parsed settings file that the schema lacks. */
const unknownKeys = (section, prefix = '') =>
  [section].flat().flatMap((item) =>
    Object.entries(item).flatMap(([name, value]) => {
      const key = settingAt(prefix + name);
      if (!key) return [prefix + name];
      return key.keys.length > 0 ? unknownKeys(value, `${prefix}${name}.`) : [];
    }),
  );

const CALL = /(?:`|^ *[$#] (?:.* )?)ibanwerk ([a-z][^`#\n]*)/gm;
const SETTING = new RegExp(`\`((?:${SECTIONS.join('|')})(?:\\.\\w+)+)[\`:]`, 'g');

/** These lines of the installation name the user and the group `ibanwerk`, and not the command. */
const ACCOUNT_COMMANDS = /^# (useradd|groupadd|install) .*/gm;

const faultsOf = (text) => [
  ...[...text.replace(ACCOUNT_COMMANDS, '').matchAll(CALL)].flatMap(([, call]) => unknownWords(call)),
  ...[...text.matchAll(SETTING)].map(([, path]) => path).filter((path) => !settingAt(path)),
  ...blocks(text, 'yaml').flatMap((block) => unknownKeys(parse(block))),
];

test('the pages name only commands, options and settings that exist', () => {
  expect(pages.flatMap(({ page, text }) => faultsOf(text).map((name) => `${page}: ${name}`))).toEqual([]);
});

test.each([
  ['$ ibanwerk reports send', 'send'],
  ['`ibanwerk reports import FILE --full`', '--full'],
  ['`reporting.sixEyes: true`', 'reporting.sixEyes'],
  ['```yaml\nreporters:\n  - address: { town: Bonn }\n```', 'reporters.address.town'],
])('a wrong name is found: %j', (text, name) => {
  expect(faultsOf(text)).toEqual([name]);
});
