// `vitest --update` removes lines from a snapshot as readily as it adds them. So each release leaves a copy of
// test/snapshots in test/fixtures, and all that the copy says must still be in today's snapshots.
import { packagePath } from 'ibanwerk/files';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';

/** Released lines that changed without a break, such as a flag with one more choice: [then, now]. */
const WIDENED: [string | RegExp, string][] = [
  // A report is found by its MeldUUID too.
  ['/reports/{id}/get/parameters[id]/schema/', '/reports/{id}/get/parameters[id]/schema/anyOf[]/'],
  // A report's fields in a request may be null.
  [/(requestBody.*\/(?:reports\/items|fields)\/properties\/\w+\/type) = string/, '$1[] = string'],
  [
    'limits?: Limits): Promise<Table<Column>>',
    'limits?: Limits, choice?: TableChoice): Promise<Table<Column>>',
  ],
  ['limits?: Limits): Promise<ReportTable>', 'limits?: Limits, choice?: TableChoice): Promise<ReportTable>'],
  [
    'Policy, AttentionOptions, CoverNoteOptions {',
    'Policy, AttentionOptions, CoverNoteOptions, TableChoice {',
  ],
];

/** What 0.1.0 declared as bytes of no type, although it answered with these types. */
const CORRECTED_MEDIA_TYPES: [RegExp, string][] = [
  [/(\/export\/get\/.*)application\/octet-stream/, '$1text/csv'],
  [/(\/metrics\/get\/.*)application\/octet-stream/, '$1text/plain'],
  [/(\/docs\/get\/.*)application\/octet-stream/, '$1text/html'],
  [/(\/docs\/\{name\}\/get\/.*)application\/octet-stream/, '$1text/css'],
];

/** Each indented line together with the command or declaration that it belongs to. */
function linesOf(text) {
  let heading = '';
  return text
    .split('\n')
    .map((line) => (line.startsWith(' ') ? `${heading} > ${line.trim()}` : (heading = line)));
}

/** Each value of an OpenAPI document with its path. Prose and the order of lists do not count. */
function valuesOf(node, path = '') {
  if (node === null || typeof node !== 'object') return [`${path} = ${node}`];
  if (Array.isArray(node)) return node.flatMap((item) => valuesOf(item, `${path}[${item?.name ?? ''}]`));
  return Object.entries(node)
    .filter(
      ([key, value]) => !(['description', 'summary', 'version'].includes(key) && typeof value === 'string'),
    )
    .flatMap(([key, value]) => valuesOf(value, `${path}/${key}`));
}

function lost(name, released, current) {
  const read = (text) => (name.endsWith('.json') ? valuesOf(JSON.parse(text)) : linesOf(text));
  const kept = new Set(read(current));
  const widen = (line) =>
    [...WIDENED, ...CORRECTED_MEDIA_TYPES].reduce((text, [then, now]) => text.replace(then, now), line);
  return read(released).filter((line) => !kept.has(line) && !kept.has(widen(line)));
}

const copies = readdirSync(packagePath('test/fixtures'))
  .filter((folder) => folder.startsWith('interfaces-'))
  .flatMap((folder) => readdirSync(packagePath('test/fixtures', folder)).map((name) => ({ folder, name })));

test.each(copies)('nothing of $folder is gone from $name', ({ folder, name }) => {
  const text = (...path) => readFileSync(packagePath('test', ...path, name), 'utf8');
  expect(lost(name, text('fixtures', folder), text('snapshots'))).toEqual([]);
});

test('a flag that moved to another command is lost, and so is a field of a route', () => {
  expect(copies).toContainEqual({ folder: 'interfaces-0.1.0', name: 'command-line.txt' });
  expect(lost('a.txt', 'one\n  --json\ntwo', 'one\n  --new\ntwo\n  --json')).toEqual(['one > --json']);
  expect(lost('a.json', '{"required":["a","b"]}', '{"required":["c","a"]}')).toEqual(['/required[] = b']);
});
