import { z } from 'zod';
import { caseNote } from './cases.js';
import { reportOrigin } from './manual-steps.js';
import { personFields, report, reportDetail } from './reports.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { bySerial, explanation, instant, serial, translated, words } from './values.js';

export const personEvent = z
  .object({
    at: instant,
    type: z
      .enum([
        ...reportOrigin.options,
        'batched',
        'released',
        'sent',
        'failed',
        'withdrawn',
        'answered',
        'odd-answer',
        'replaced',
        'dismissed',
        'cancelled',
      ])
      .describe(
        'Those before `batched` say how a report came to be. `odd-answer` was repeated or raised a finding',
      ),
    reportId: serial,
    deliveryId: serial.nullable(),
    actor: z.string().nullable(),
    explanation: explanation.nullable().describe('Of the return code or the failed check'),
    note: z.string().nullable(),
  })
  .meta({ id: 'PersonEvent' });
export type PersonEvent = z.infer<typeof personEvent>;

/** What the BZSt holds, as far as our own reports tell. */
export const holding = z.object({
  status: z
    .enum(['account', 'leermeldung', 'none', 'uncertain'])
    .describe('`uncertain`: the newest accepted report was cancelled, and an older one may hold again'),
  statement: translated,
  report: reportDetail.nullable().describe('The report that holds, or may hold'),
  pending: z.boolean().describe('A report or Storno is on its way'),
});
export type Holding = z.infer<typeof holding>;

export const person = z
  .object({
    ...personFields,
    birthDate: z.string().nullable(),
    holding,
    reports: z.array(reportDetail).describe('Newest first, with those whose IdNr was mistyped and corrected'),
    reportsOfOthers: z
      .array(serial)
      .describe(
        "Other people's reports that carried this IdNr by mistake, or that a correction links to `reports`",
      ),
    timeline: z.array(personEvent).describe('Newest first'),
    notes: z.array(caseNote).describe("The reviewers' notes on `reports`, newest first"),
    asOf: instant.describe('When this was read'),
  })
  .meta({ id: 'Person' });
export type Person = z.infer<typeof person>;

export const personMatch = z.object({
  ...report.shape,
  birthDate: z.string().nullable(),
  byFormerIdNr: z
    .boolean()
    .describe('What fits is an earlier version of this report, whose IdNr was corrected'),
});

export const peopleRoutes = {
  searchPeople: {
    method: 'POST',
    path: '/people/search',
    summary: 'Find people. A POST, so that the words stay out of URLs and logs',
    roles: MAY.read,
    limited: 'filtered',
    body: z.strictObject({
      text: words(200)
        .min(2)
        .describe('IdNr, IBAN, MeldUUID, reference, or a name: `Müller`, `Müller, G`, `Gabi Müller`'),
      birthDate: z
        .string()
        .regex(/^\d{4}-\d\d-\d\d$/, 'expected YYYY-MM-DD')
        .optional(),
    }),
    response: z.object({
      items: z.array(personMatch).describe("Each person's newest report that fits, masked"),
      more: z.boolean().describe('Others fit too: narrow the search'),
    }),
  },
  getPerson: {
    method: 'GET',
    path: '/people/:id',
    summary: "A person's history, by the id of any of their reports; unmasked (audited)",
    roles: MAY.read,
    limited: 'report',
    params: bySerial,
    response: person,
  },
} as const satisfies Routes;
