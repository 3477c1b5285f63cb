import { z } from 'zod';

/** A row's number. A string, since it may outgrow JSON's safe integers. */
export const serial = z.string().regex(/^[1-9]\d{0,17}$/, 'expected an id');
export const bySerial = z.object({ id: serial });
export const byUuid = z.object({ id: z.guid() });

export const instant = z.iso.datetime();
/** A calendar day in Europe/Berlin. */
export const day = z.iso.date().refine((value) => value >= '1900', 'expected a day from 1900 on');
export const count = z.number().int().nonnegative();

/** Text that PostgreSQL can store: it has no place for NUL or for half a surrogate pair. */
export const text = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .refine((value) => !value.includes('\0') && !/\p{Cs}/u.test(value), 'holds a character that is no text');

/** Text that someone typed, and that must say something. */
export const words = (max: number): z.ZodString => text(max).trim().min(1);

export const language = z.enum(['de', 'en']);
export type Language = z.infer<typeof language>;

export const translated = z.object({ de: z.string(), en: z.string() }).meta({ id: 'Translated' });
export type Translated = z.infer<typeof translated>;

/** A return code, a check or a finding, in plain words. */
export const explanation = z
  .object({ code: z.string(), cause: translated, nextStep: translated })
  .meta({ id: 'Explanation' });
export type Explanation = z.infer<typeof explanation>;

export const severity = z.enum(['error', 'warning', 'info']);

/** Something wrong or doubtful in a file or a request. */
export const problem = z
  .object({
    severity,
    code: z.string(),
    line: z.number().int().nullable(),
    field: z.string().nullable(),
    message: z.string().describe('The particulars, in English'),
    explanation: explanation.optional(),
    returnCode: z.string().optional().describe('What the BZSt would have answered'),
  })
  .meta({ id: 'Problem' });
export type Problem = z.infer<typeof problem>;

export const storedFile = z
  .object({ id: z.string(), name: z.string(), bytes: count, sha256: z.string(), storedAt: instant })
  .meta({ id: 'StoredFile' });
export type StoredFile = z.infer<typeof storedFile>;

/** The query of every upload. */
export const uploadQuery = z.object({ fileName: words(255) });

/** A filter by days, both included. */
export const period = { from: day.optional(), to: day.optional() };
