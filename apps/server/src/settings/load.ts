import { InputError, UsageError, decode, detectEncoding, fileSource, readHead } from 'ibanwerk/files';
import { dirname, resolve } from 'node:path';
import { Lexer, LineCounter, isMap, isNode, isScalar, parseDocument, visit, type Document } from 'yaml';
import type { z } from 'zod';
import { settingsSchema, type Settings } from './settings.js';
import { withOrigin, type Origin } from './values.js';

type Issue = z.core.$ZodIssue;

const MAX_BYTES = 8 * 1024 * 1024;
/** Words, marks and blanks. A Melder takes about 100, and the YAML parser some 500 bytes for each. */
const MAX_TOKENS = 500_000;
/** Unquoted, a schedule reads as an alias. */
const QUOTE_STARS = 'Put a value that starts with * in quotes.';

const secretFiles = new WeakMap<Settings, Iterable<string>>();

/** The files that these settings name for secrets. The settings themselves hold only the secrets. */
export const secretFilesOf = (settings: Settings): string[] => [...(secretFiles.get(settings) ?? [])];

/** Throws a UsageError that lists every fault with its line, key and cause. */
export async function loadSettings(file: string, env: NodeJS.ProcessEnv = process.env): Promise<Settings> {
  const source = fileSource(file);
  try {
    const bytes = await readHead(source, MAX_BYTES);
    if (bytes.length === MAX_BYTES) throw new UsageError(`${file}: this is too large for a settings file`);
    const { charset } = await detectEncoding(source);
    return parseSettings(decode(bytes, charset), file, env);
  } catch (error) {
    throw error instanceof InputError ? new UsageError(error.message) : error;
  }
}

/** `file` is named in messages, and paths are relative to it. */
export function parseSettings(text: string, file: string, env: NodeJS.ProcessEnv = {}): Settings {
  const lineCounter = new LineCounter();
  const plain = text.replace(/^\ufeff/, '').replace(/\r+\n?/g, '\n');
  if (hasTooManyTokens(plain)) throw new UsageError(`${file}: this is too large for a settings file`);
  const document = parseDocument(plain, { lineCounter, prettyErrors: false, logLevel: 'error' });
  const place = (offset?: number): string =>
    offset === undefined ? file : `${file}, line ${lineCounter.linePos(offset).line}`;

  const [malformed] = document.errors;
  if (malformed) {
    const cause = malformed.message + (/alias/i.test(malformed.message) ? `. ${QUOTE_STARS}` : '');
    throw new UsageError(`${place(malformed.pos[0])}: not valid YAML: ${cause}`);
  }
  dropEmptyKeys(document);

  const origin = { folder: dirname(resolve(file)), env, secretFiles: new Set<string>() };
  const first = check(document, file, origin);
  if (first.success) return first.data;
  keepAsWritten(document, first.error.issues);
  const second = check(document, file, origin);
  if (second.success) return second.data;

  const faults = second.error.issues.flatMap(oneIssuePerKey).map(({ path, message }) => {
    const key = path.length > 0 ? `, ${keyName(path)}` : '';
    return `${place(offsetOf(document, path))}${key}: ${message}`;
  });
  throw new UsageError(faults.join('\n'));
}

function hasTooManyTokens(text: string): boolean {
  const tokens = new Lexer().lex(text);
  for (let count = 0; count <= MAX_TOKENS; count++) if (tokens.next().done) return false;
  return true;
}

function check(document: Document, file: string, origin: Origin): z.ZodSafeParseResult<Settings> {
  let data: unknown;
  try {
    data = document.toJS() ?? {};
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error;
    throw new UsageError(`${file}: ${error.message}. ${QUOTE_STARS}`);
  }
  const result = withOrigin(origin, () => settingsSchema.safeParse(data, { error: plainCause }));
  if (result.success) secretFiles.set(result.data, origin.secretFiles ?? []);
  return result;
}

function plainCause(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'this setting is missing';
  if (issue.code === 'invalid_type' && issue.expected === 'object') return 'expected keys with values';
  return undefined;
}

/** A section whose keys are all commented out counts as not given. */
function dropEmptyKeys(document: Document): void {
  visit(document, {
    Pair: (_, { value }) =>
      isScalar(value) && value.source === '' && !value.value ? visit.REMOVE : undefined,
  });
}

/** YAML takes `postcode: 01067` for the number 1067. Where text is wanted, the text as written counts. */
function keepAsWritten(document: Document, issues: readonly Issue[]): void {
  for (const issue of issues) {
    if (issue.code !== 'invalid_type' || issue.expected !== 'string') continue;
    const node = document.getIn(issue.path, true);
    if (isScalar(node) && typeof node.value === 'number') node.value = node.source;
  }
}

function oneIssuePerKey(issue: Issue): Pick<Issue, 'path' | 'message'>[] {
  if (issue.code !== 'unrecognized_keys') return [issue];
  return issue.keys.map((key) => ({ path: [...issue.path, key], message: 'there is no such setting' }));
}

/** `reporters[0].address.city` */
function keyName(path: readonly PropertyKey[]): string {
  const parts = path.map((part) => (typeof part === 'number' ? `[${part}]` : `.${String(part)}`));
  return parts.join('').slice(1);
}

/** Where the key stands or, if it is missing, its section. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number | undefined {
  if (path.length === 0) return undefined;
  const section = path.slice(0, -1);
  const parent = document.getIn(section, true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))?.key
    : document.getIn(path, true);
  return isNode(node) ? node.range?.[0] : offsetOf(document, section);
}
