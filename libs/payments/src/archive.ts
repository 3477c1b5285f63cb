/** Several messages in one zip archive, as EBICS delivers statements and status reports. */
import {
  InputError,
  inSmallChunks,
  limitExceeded,
  readZipEntries,
  type Limits,
  type Source,
  type ZipEntry,
} from 'ibanwerk/files';
import type { Collector } from './collector.js';
import type { Format, Head } from './format.js';
import { headOf } from './head.js';
import { CAMT_FORMATS } from './iso20022/statements.js';
import { PAIN_002 } from './iso20022/statuses.js';
import { unreadFormatIn } from './unread-formats.js';

const DELIVERED: readonly Format[] = [...CAMT_FORMATS, PAIN_002];

/** An archive up to this size is read from memory. In a larger one, each message is sought from the start. */
const KEPT_BYTES = 64 * 1024 * 1024;

/** A zip archive's first name stands at byte 30. These are the parts of a workbook, which need not be opened here. */
const ARCHIVE = /^PK\x03\x04.{26}(?!\[Content_Types\]|_rels\/|docProps\/|xl\/|mimetype)/s; // eslint-disable-line no-control-regex

interface Member {
  readonly source: Source;
  /** Why it is not read, where it has no format. */
  readonly format: Format | string;
}

async function memberOf(entry: ZipEntry): Promise<Member> {
  const source = inSmallChunks({ name: entry.name, open: () => entry.read() });
  try {
    const head = await headOf(source);
    const format = DELIVERED.find((candidate) => candidate.recognise(head));
    return { source, format: format ?? unreadFormatIn(head) ?? 'this is not a camt or pain.002 message' };
  } catch (error) {
    if (error instanceof InputError) return { source, format: error.problem.message };
    throw error;
  }
}

/** The format of an archive that holds such messages, and null for any other file. */
export async function archiveFormat(
  archive: Source,
  { bytes }: Head,
  limits: Limits,
): Promise<Format | null> {
  if (!ARCHIVE.test(bytes.toString('latin1', 0, 64))) return null;
  const damaged = (cause: string): InputError =>
    new InputError(archive.name, 'bad-zip', `the zip archive is damaged or cut off (${cause})`);
  const entries = await readZipEntries(archive, { keep: KEPT_BYTES, damaged }).catch((error: unknown) => {
    // It may be a workbook all the same, whose reader has its own words for this.
    if (error instanceof InputError && error.problem.code === 'bad-zip') return [];
    throw error;
  });
  // EBICS starts each name with the day, so this is the order of the statements.
  entries.sort((one, other) => one.name.localeCompare(other.name, 'en', { numeric: true }));
  const members: Member[] = [];
  for (const entry of entries) members.push(await memberOf(entry));
  const formats = DELIVERED.filter((format) => members.some((member) => member.format === format));
  const [first, another] = formats;
  if (!first) return null;
  if (entries.reduce((sum, { size }) => sum + size, 0) > limits.inputBytes)
    throw limitExceeded(archive.name, limits, 'inputBytes');

  const ids = formats.map(({ id }) => id).join(', ');
  return {
    id: another ? 'iso20022' : first.id,
    title: another ? `ISO 20022 ${ids}` : first.title,
    recognise: () => false,
    async *read(_archive, out, options) {
      out.fact('Files in the archive', String(members.length));
      if (another)
        out.warning(
          'mixed-messages',
          `the archive holds ${ids}; a payment that several of them report is counted each time`,
        );
      for (const member of members) yield* readMember(member, out, options.limits);
    },
  };
}

/** A member that cannot be read is an error, and the others are read all the same. */
async function* readMember({ source, format }: Member, out: Collector, limits: Limits): AsyncGenerator<void> {
  out.member = source.name;
  try {
    if (typeof format === 'string') out.error('unreadable', format);
    else yield* format.read(source, out, { limits });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    out.report(error.problem);
  }
  out.member = undefined;
}
