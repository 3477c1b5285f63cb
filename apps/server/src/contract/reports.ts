import { z } from 'zod';
import { caseSummary } from './cases.js';
import { exportRoute, pageRoute } from './lists.js';
import { manualStep, reportOrigin } from './manual-steps.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { REPORT_STATES } from './states.js';
import {
  count,
  day,
  explanation,
  instant,
  key,
  period,
  problem,
  reporterId,
  returnCode,
  serial,
  text,
  words,
} from './values.js';

// prettier-ignore

export const reportState = z.enum(REPORT_STATES);

export const stateCount = z.object({ state: reportState, count });

export const reportKind = z.enum(['iban', 'leermeldung', 'storno']);

export const reportAction = z.enum(['correct', 'resend', 'cancel', 'dismiss']);
export type ReportAction = z.infer<typeof reportAction>;

const field = text(1000);

/** A report as text, as in a row of an import file. An empty string is no value. */
export const reportFields = z
  .strictObject({
    idNr: field,
    birthDate: field.describe('1970-04-03 or 03.04.1970, with zeros for what is unknown'),
    lastName: field,
    firstName: field,
    iban: field,
    bic: field,
    blz: field.describe('With `account`, in place of an IBAN'),
    account: field,
    kdOrdBegriff: field.describe('Your own reference'),
    reason: field.describe('AUFHE or IBMN: makes it a Leermeldung'),
    refUuid: field.describe('A MeldUUID: makes it a Storno of that report'),
    createdAt: field.describe('Erstellungszeitpunkt; by default, now'),
  })
  .partial();
export type ReportFields = z.infer<typeof reportFields>;

function orNull(schema: z.ZodString): z.ZodType {
  const given = schema.nullable().transform((value) => value ?? '');
  return given.optional();
}

/** `reportFields` in a request. Null is no value too, since answers say it that way. */
export const givenFields: z.ZodType<ReportFields, { [Name in keyof ReportFields]?: string | null }> =
  z.strictObject(
    Object.fromEntries(
      Object.entries(reportFields.shape).map(([name, schema]) => [name, orNull(schema.unwrap())]),
    ),
  );

export const personFields = {
  idNr: z.string().nullable(),
  lastName: z.string().nullable(),
  firstName: z.string().nullable(),
};

/** In lists, IdNr and IBAN are masked. */
export const report = z
  .object({
    id: serial,
    uuid: z.string().describe('MeldUUID'),
    kind: reportKind,
    state: reportState,
    reporterId: z.string(),
    ...personFields,
    iban: z.string().nullable(),
    reason: z.string().nullable().describe('Leermeldungsgrund'),
    kdOrdBegriff: z.string().nullable(),
    erased: z.boolean().describe('Its personal data is gone'),
    createdAt: instant.describe('Erstellungszeitpunkt'),
    origin: reportOrigin,
    importId: serial,
    importedAt: instant,
    importedBy: z.string(),
    line: count.nullable(),
    deliveryId: serial.nullable(),
    returnCode: z.string().nullable(),
    answeredAt: instant.nullable(),
    explanation: explanation.nullable().describe('Of its return code, or of the first check that it failed'),
    successorId: serial.nullable().describe('Its correction, or its Storno'),
    actions: z.array(reportAction).describe('What its state allows a reviewer'),
    case: caseSummary.optional().describe('Only in the list of the review queue'),
  })
  .meta({ id: 'Report' });
export type Report = z.infer<typeof report>;

export const reportDetail = z
  .object({
    ...report.shape,
    birthDate: z.string().nullable(),
    bic: z.string().nullable(),
    refUuid: z.string().nullable(),
    problems: z.array(problem),
    settledAt: instant.nullable(),
    settledBy: z.string().nullable(),
    note: z
      .string()
      .nullable()
      .describe('Why it was dismissed or cancelled, or replaced by a report that existed already'),
    step: manualStep.nullable().describe('How a person made it. Null if it was imported'),
  })
  .meta({ id: 'ReportDetail' });
export type ReportDetail = z.infer<typeof reportDetail>;

/** A delivery that a report has left, because it was withdrawn or has failed. */
export const formerDelivery = z.object({
  id: serial,
  withdrawn: z.boolean(),
  cause: z.string().nullable().describe('Such as `by-person` or `stale-reports`'),
  at: instant.nullable(),
  by: z.string().nullable(),
  reason: z.string().nullable().describe('Of whoever withdrew it'),
});

/** These filters also select reports for an action in bulk. */
export const reportGroup = {
  reporterId: reporterId.optional(),
  importId: serial.optional(),
  deliveryId: serial.optional(),
  returnCode: returnCode.optional(),
  fault: key.optional().describe('The code of the first check that it failed'),
};

const reports = {
  path: '/reports',
  summary: 'Reports, newest first; `from` and `to` mean the day of import',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: {
    state: reportState.optional(),
    kind: reportKind.optional(),
    formerDeliveryId: serial
      .optional()
      .describe('A delivery that was withdrawn or has failed, and that the report has left'),
    ...reportGroup,
    ...period,
    answeredFrom: day.optional().describe('The first day of the answer'),
    answeredTo: day.optional().describe('The last day of the answer'),
    uuid: z.guid().optional().describe('MeldUUID'),
  },
  item: report,
};

/** No filter of the export, whose filters go into the audit trail for good. */
const kdOrdBegriff = words(1000)
  .optional()
  .describe('Your own reference, exactly. To keep it out of the URL, use POST /people/search');

export const reportRoutes = {
  listReports: pageRoute({ ...reports, filter: { ...reports.filter, kdOrdBegriff } }),
  exportReports: exportRoute(reports),
  getReport: {
    method: 'GET',
    path: '/reports/:id',
    summary: 'One report in full, unmasked (audited)',
    roles: MAY.read,
    limited: 'filtered',
    params: z.object({ id: z.union([serial, z.guid()]).describe("The report's id, or its MeldUUID") }),
    response: z.object({
      ...reportDetail.shape,
      fields: reportFields.describe('What a correction starts from'),
      formerDeliveries: z.array(formerDelivery).describe('Oldest first'),
    }),
  },
} as const satisfies Routes;
