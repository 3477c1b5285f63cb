import { errorCode, errorMessage } from 'ibanwerk/files';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';

/** What paths and secrets are resolved against. */
export interface Origin {
  readonly folder: string;
  readonly env: NodeJS.ProcessEnv;
  /** Collects the files that secrets were read from. */
  readonly secretFiles?: Set<string>;
}

let origin: Origin = { folder: '.', env: {} };

/** Zod hands no context to a transform. Parsing is synchronous, so a module variable can stand in. */
export function withOrigin<T>(given: Origin, parse: () => T): T {
  const before = origin;
  origin = given;
  try {
    return parse();
  } finally {
    origin = before;
  }
}

// These are transforms: give them a default with `.prefault()`, which is parsed like a user's value.

/** A file or folder, relative to the settings file. Comes out absolute. */
export const path = z
  .string()
  .min(1)
  .transform((text) => resolve(origin.folder, text))
  .meta({ format: 'path' });

const SECRET_FORM = 'a secret does not belong in this file: write { env: NAME } or { file: PATH }';

/** `{ env: NAME }` or `{ file: PATH }`. Comes out as the secret itself. */
export const secret = z
  .union([z.strictObject({ env: z.string() }), z.strictObject({ file: z.string() })], SECRET_FORM)
  .transform((from, context) => {
    const place = 'env' in from ? `the environment variable ${from.env}` : resolve(origin.folder, from.file);
    try {
      const value = 'env' in from ? origin.env[from.env] : readFileSync(place, 'utf8');
      const text = value?.replace(/^\ufeff|[\r\n]+$/g, '');
      if ('file' in from) origin.secretFiles?.add(place);
      if (text) return text;
      context.addIssue(`${place} is ${value === undefined ? 'not set' : 'empty'}`);
    } catch (error) {
      context.addIssue(`cannot read ${place} (${errorCode(error) ?? errorMessage(error)})`);
    }
    return z.NEVER;
  })
  .meta({ format: 'secret' });

function amount(text: string, units: Readonly<Record<string, number>>): number | undefined {
  const [, count, unit = ''] = /^(\d+(?:\.\d+)?) ?([A-Za-z]*)$/.exec(text) ?? [];
  const factor = Object.hasOwn(units, unit) ? units[unit] : undefined;
  return factor === undefined ? undefined : Math.round(Number(count) * factor);
}

function refuse(context: z.RefinementCtx, cause: string): never {
  context.addIssue(cause);
  return z.NEVER;
}

export const MILLISECONDS = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** `30s`, `15m`, `2h`, `42d`. Comes out in milliseconds. */
export const duration = z
  .string()
  .transform(
    (text, context) =>
      amount(text, MILLISECONDS) ?? refuse(context, 'expected a time such as 30s, 15m, 2h or 42d'),
  )
  .meta({ format: 'duration' });

const BYTES = { '': 1, KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30 };

/** `64 KiB`, `4 GiB` or a number of bytes. Comes out in bytes. */
export const size = z
  .union([z.string(), z.number()])
  .transform(
    (given, context) =>
      amount(String(given), BYTES) || refuse(context, 'expected a size such as 64 KiB, 256 MiB or 4 GiB'),
  )
  .meta({ format: 'size' });

/** The name of a sheet, a column or a customer. A year or a number needs no quotes. */
export const label = z.union([z.string(), z.number()]).transform(String);

/** The header of the column for each role. */
export function columnChoice(roles: readonly string[]): z.ZodType<Record<string, string>> {
  return z.record(z.string(), label).superRefine((columns, context) => {
    for (const role of Object.keys(columns).filter((given) => !roles.includes(given)))
      context.addIssue(`"${role}" is not one of the roles ${roles.join(', ')}`);
  });
}

/** Names a folder and appears in logs, so it is kept plain. */
export const identifier = z
  .string()
  .regex(/^[a-z0-9][a-z0-9_-]{0,63}$/i, 'expected up to 64 letters, digits, - and _');
