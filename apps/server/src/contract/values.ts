import { z } from 'zod';

/** A row's number. A string, since it may outgrow JSON's safe integers. */
export const serial = z.string().regex(/^[1-9]\d{0,17}$/, 'expected an id');
export const bySerial = z.object({ id: serial });

/** A moment in a response: a Date in the server, ISO 8601 on the wire. */
export const instant = z
  .date()
  .transform((date) => date.toISOString())
  .pipe(z.iso.datetime());

/** A calendar day in Europe/Berlin. */
export const day = z.iso.date().refine((value) => value >= '1900', 'expected a day from 1900 on');
export const count = z.number().int().nonnegative();

/** Text that PostgreSQL can store: it has no place for NUL or for half a surrogate pair. */
export const text = (max: number): z.ZodString =>
  z
    .string()
    .max(max)
    .refine(
      (value) => !value.includes('\0') && !/\p{Cs}/u.test(value),
      'holds a character that is not allowed in text',
    );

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
    requestField: z
      .string()
      .optional()
      .describe(
        "Where `field` is a report's column, such as `GebDt`: its name in a request, such as `birthDate`",
      ),
    message: z.string().describe('The particulars, in English'),
    explanation: explanation.optional(),
    returnCode: z.string().nullish().describe('What the BZSt would have answered'),
  })
  .meta({ id: 'Problem' });
export type Problem = z.infer<typeof problem>;

export const storedFile = z
  .object({ id: z.string(), name: z.string(), bytes: count, sha256: z.string(), storedAt: instant })
  .meta({ id: 'StoredFile' });
export type StoredFile = z.infer<typeof storedFile>;

/** The query of every upload. */
export const uploadQuery = z.object({ fileName: words(255) });

/** Settles which sheet and columns of an uploaded table are read. */
export const tableChoice = {
  sheet: words(100).optional().describe('The sheet of a workbook to read'),
  columns: words(1000)
    .optional()
    .describe('`ROLE=HEADER`, several joined by `;`. A letter may stand for the header'),
};

const tableColumn = z.object({ header: z.string(), letter: z.string() });

export const tableReading = z
  .object({
    sheet: z.string().nullable(),
    headerLine: z.number().int().nullable(),
    columns: z.array(tableColumn.extend({ role: z.string() })).readonly(),
    leftOut: z.array(tableColumn).readonly().describe('Look like account data, and were not read'),
    otherSheets: z.array(z.string()).readonly().describe('Seem to hold accounts, and were not read'),
  })
  .meta({ id: 'TableReading' });
export type TableReading = z.infer<typeof tableReading>;

/** A filter by days, both included. */
export const period = { from: day.optional(), to: day.optional() };

/** The name of something of ours, such as a check or a job. */
export const key = z.string().regex(/^[\w.:-]{1,100}$/, 'expected letters, digits and . : _ -');

export const reporterId = key.describe("A Melder's id in the settings");
export const reporterIds = z.array(reporterId).min(1).max(1000);
export const returnCode = z.string().regex(/^\d\d$/, 'expected two digits');

/** How often a return code, a check or a kind of finding occurs. */
export const causeCount = z.object({ ...explanation.shape, count }).meta({ id: 'CauseCount' });
export type CauseCount = z.infer<typeof causeCount>;

export const serials = z.array(serial).min(1).max(1000);
export const reason = words(1000).describe('Why, for whoever looks at it later');
