import {
  DEFAULT_LIMITS,
  InputError,
  UsageError,
  inSmallChunks,
  unpack,
  type Limits,
  type Source,
} from 'ibanwerk/files';
import { archiveFormat } from './archive.js';
import { Collector } from './collector.js';
import type { Format, PaymentFile, ReadOptions } from './format.js';
import { FORMATS } from './formats.js';
import { headOf } from './head.js';
import { unreadFormatIn } from './unread-formats.js';

/** Finds the format by content, through gzip and zip too. Null if the file is of none. */
export async function recognisePaymentFile(
  file: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<PaymentFile | null> {
  const source = inSmallChunks(await unpack(file, limits));
  const head = await headOf(source);
  const format =
    (await archiveFormat(source, head, limits)) ?? FORMATS.find((candidate) => candidate.recognise(head));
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
  await refuseUnreadFormat(file, limits);
  throw new InputError(file.name, 'unknown-format', 'this is not a payment file of a known format');
}

/** Throws an InputError that names the format, if the file is of a bank format that is not read, such as MT940. */
export async function refuseUnreadFormat(file: Source, limits: Limits = DEFAULT_LIMITS): Promise<void> {
  const cause = unreadFormatIn(await headOf(await unpack(file, limits)));
  if (cause) throw new InputError(file.name, 'unknown-format', cause);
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
