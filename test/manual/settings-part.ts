import { SECTION_LIST, settingKeys, type SettingKey } from '../../apps/server/src/settings/reference.js';
import { code, codes, escaped, paragraphs, table } from './markdown.js';

/** These keys and all keys below them, each with its path, such as `sftp.port`. */
export const withPaths = (keys: readonly SettingKey[], prefix = '') =>
  keys.flatMap((key) => {
    const path = prefix + key.name;
    return [{ ...key, path }, ...withPaths(key.keys, `${path}${key.type === SECTION_LIST ? '[]' : ''}.`)];
  });

const row = ({ path, type, choices, required, description, default: given }) => [
  code(path),
  codes(choices) || type,
  given && given !== '{}' ? code(given) : required ? 'required' : '',
  escaped(description),
];

function section(key: SettingKey) {
  const hasKeys = key.keys.length > 0;
  return paragraphs(
    `## ${key.name}`,
    hasKeys && escaped(key.description),
    table(['Key', 'Values', 'Default', 'Meaning'], withPaths(hasKeys ? key.keys : [key]).map(row)),
  );
}

export const settingsPart = () => paragraphs(...settingKeys().map(section));
