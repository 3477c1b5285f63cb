import { SECTION_LIST, settingKeys, type SettingKey } from './reference.js';

const HEAD = `# The settings of ibanwerk. As it stands, this file runs conversions on an embedded database.
# To set a key, remove the # in front of it and of the sections it is in. Values shown are defaults,
# unless the comment says "required" or "optional". Paths are relative to this file.
# A secret is given as { env: NAME } or { file: PATH }. Check your changes with "ibanwerk doctor".`;

/** What `ibanwerk init` writes: every key, explained and commented out. */
export function settingsTemplate(): string {
  return `${[HEAD, ...settingKeys().map((key) => linesOf(key, '').join('\n'))].join('\n\n')}\n`;
}

function linesOf(key: SettingKey, indent: string): string[] {
  const choices = key.choices.length > 0 ? ` One of: ${key.choices.join(', ')}.` : '';
  const need = key.default !== undefined ? '' : key.required ? ' (required)' : ' (optional)';
  const comment = `${indent}# ${key.description}${choices}${need}`;
  if (key.keys.length === 0) {
    const value = key.default ?? key.example ?? (key.type === 'secret' ? '{ env: NAME }' : '');
    return [comment, `${indent}#${key.name}: ${value}`.trimEnd()];
  }
  // A section that is there anyway stays open, so that one # is all there is to remove.
  const heading = `${indent}${indent === '' && key.default === '{}' ? '' : '#'}${key.name}:`;
  const item = key.type === SECTION_LIST ? [`${indent}  #-`] : [];
  const inner = indent + '  '.repeat(1 + item.length);
  return [comment, heading, ...item, ...key.keys.flatMap((child) => linesOf(child, inner))];
}
