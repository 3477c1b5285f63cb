import {
  DEFAULT_LIMITS,
  InputError,
  UsageError,
  createDecoder,
  inSmallChunks,
  readHead,
  sniffEncoding,
  unpack,
  type Limits,
  type Source,
} from 'ibanwerk/files';
import { Collector } from './collector.js';
import type { Format, Head, PaymentFile, ReadOptions } from './format.js';
import { FORMATS } from './formats.js';

const HEAD_BYTES = 16 * 1024;

/** Finds the format by content, through gzip too. Null if the file is of none. */
export async function recognisePaymentFile(
  file: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<PaymentFile | null> {
  const source = inSmallChunks(await unpack(file, limits));
  const head = headOf(await readHead(source, HEAD_BYTES));
  const format = FORMATS.find((candidate) => candidate.recognise(head));
  if (!format) return null;
  return {
    name: source.name,
    format,
    async *read(options = {}) {
      assertApplicable(source.name, format, options);
      const out = new Collector(options.converter);
      try {
        // eslint-disable-next-line @typescript-eslint/no-unused-vars
        for await (const _ of format.read(source, out, { ...options, limits })) yield out.take();
      } catch (error) {
        if (!(error instanceof InputError) || error.file !== source.name) throw error;
        out.report(error.problem);
      }
      yield out.take();
    },
  };
}

/** The same, but a file of no known format is refused. */
export async function openPaymentFile(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<PaymentFile> {
  const recognised = await recognisePaymentFile(file, limits);
  if (recognised) return recognised;
  throw new InputError(file.name, 'unknown-format', 'this is no payment file of a known format');
}

function headOf(bytes: Buffer): Head {
  const marked = sniffEncoding(bytes)?.charset;
  const unicode = createDecoder(marked ?? 'utf-8').write(bytes);
  const text = marked || !unicode.includes('\ufffd') ? unicode : bytes.toString('latin1');
  return { bytes, text: text.replaceAll('\u00a0', ' ').trimStart() };
}

/** A check that was asked for is never left out silently. */
function assertApplicable(name: string, format: Format, { profile, companion }: ReadOptions): void {
  const profiles = Object.keys(format.profiles ?? {});
  if (profile !== undefined && !profiles.includes(profile)) {
    const known = profiles.length > 0 ? `has the profiles ${profiles.join(', ')}` : 'has no profiles';
    throw new UsageError(`The profile "${profile}" does not apply: ${name} (${format.title}) ${known}.`);
  }
  if (companion && !format.companion?.test(companion.format.id)) {
    throw new UsageError(
      `${name} (${format.title}) cannot be checked against ${companion.name} (${companion.format.title}).`,
    );
  }
}
