import { z } from 'zod';
import { instant, serial } from './values.js';

export const stepKind = z
  .enum(['correction', 'resend', 'cancellation', 'dropout', 'new-iban', 'entry'])
  .describe(
    '`cancellation`: a Storno. `dropout`: a Leermeldung for someone who is missing from the full export. `entry`: typed into the form',
  );
export type StepKind = z.infer<typeof stepKind>;

/** How a report came to be: from a source system, or by a person's step. */
export const reportOrigin = z.enum(['file', 'submission', ...stepKind.options]);
export type ReportOrigin = z.infer<typeof reportOrigin>;

export const changedField = z.enum([
  'idNr',
  'birthDate',
  'lastName',
  'firstName',
  'iban',
  'bic',
  'reason',
  'kdOrdBegriff',
  'refUuid',
  'createdAt',
]);
export type ChangedField = z.infer<typeof changedField>;

export const manualStep = z
  .object({
    reportId: serial.describe('The report that the step made'),
    kind: stepKind,
    author: z.string(),
    at: instant,
    reason: z.string().nullable().describe('Null if none was given, or if it has been erased'),
    predecessorId: serial.nullable().describe('The report that it corrects, repeats, follows or cancels'),
    earlierAuthors: z
      .array(z.string())
      .describe('The others who imported or changed the values it took over'),
    changes: z
      .array(z.object({ field: changedField, before: z.string().nullable(), after: z.string().nullable() }))
      .nullable()
      .describe('Unmasked. Null if it is not known what changed'),
    valuesErased: z.boolean().describe('The old or the new values have been erased, and are null'),
  })
  .meta({ id: 'ManualStep' });
export type ManualStep = z.infer<typeof manualStep>;
