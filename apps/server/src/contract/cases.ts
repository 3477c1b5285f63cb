import { z } from 'zod';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { bySerial, count, day, instant, serial, serials, words } from './values.js';

export const MAX_NOTE_LENGTH = 2000;

export const caseType = z.enum(['report', 'finding']);
export type CaseType = z.infer<typeof caseType>;

const assignee = z.object({ username: z.string(), displayName: z.string() }).meta({ id: 'Assignee' });
export type Assignee = z.infer<typeof assignee>;

/** Who works on a report or finding in the review queue, and by when. Days are those of Europe/Berlin. */
export const caseSummary = z
  .object({
    open: z.boolean().describe('The item is in the review queue'),
    assignee: assignee.nullable(),
    followUpOn: day.nullable().describe('The Wiedervorlage'),
    deadline: day.nullable().describe('The day on which what a finding warns of will happen'),
    ageDays: count
      .nullable()
      .describe('Since the import, or since the finding was raised; null once settled'),
    daysLeft: z
      .number()
      .int()
      .nullable()
      .describe('Until `followUpOn` or `deadline`, whichever is first. At 0 or below, the item is due'),
    noteCount: count,
  })
  .meta({ id: 'CaseSummary' });
export type CaseSummary = z.infer<typeof caseSummary>;

export const caseNote = z
  .object({
    id: serial,
    reportId: serial.nullable().describe('The report on which it was written'),
    author: z.string(),
    writtenAt: instant,
    text: z.string(),
  })
  .meta({ id: 'CaseNote' });
export type CaseNote = z.infer<typeof caseNote>;

export const caseFilter = {
  view: z
    .enum(['mine', 'due', 'unassigned'])
    .optional()
    .describe('`unassigned` includes the items of users who can no longer work on them'),
  assignee: words(200).optional().describe('A user name'),
  sort: z
    .enum(['oldest', 'newest', 'due'])
    .optional()
    .describe('`due`: the fewest days left first, then the items without a date, oldest first'),
};
export type CaseFilter = z.output<z.ZodObject<typeof caseFilter>>;

const viewCounts = z.object({ mine: count, due: count });

const oneCase = {
  method: 'GET',
  roles: MAY.read,
  params: bySerial,
  response: z.object({ ...caseSummary.shape, notes: z.array(caseNote).describe('Newest first') }),
} as const;

export const caseRoutes = {
  getReportCase: {
    ...oneCase,
    path: '/review/reports/:id/case',
    limited: 'report',
    summary: "A report's assignee, Wiedervorlage and notes, with those of the reports it replaced (audited)",
  },
  getFindingCase: {
    ...oneCase,
    path: '/review/findings/:id/case',
    limited: 'finding',
    summary: "A finding's assignee, Wiedervorlage and notes (audited)",
  },
  countCases: {
    method: 'GET',
    path: '/review/cases',
    summary: 'How many items in the review queue are mine, and how many are due',
    roles: MAY.read,
    limited: 'filtered',
    response: z.object({ report: viewCounts, finding: viewCounts }),
  },
  updateCases: {
    method: 'POST',
    path: '/review/cases',
    summary:
      'Assign items in the review queue, set their Wiedervorlage, or add a note. What is left out stays',
    roles: MAY.review,
    limited: 'filtered',
    refusals: ['not-found', 'already-settled', 'assignee-unfit'],
    body: z
      .strictObject({
        type: caseType,
        ids: serials,
        assignee: words(200).nullable().optional().describe('A user name; null for nobody'),
        followUpOn: day.nullable().optional().describe('Null removes the Wiedervorlage'),
        note: words(MAX_NOTE_LENGTH).optional(),
      })
      .refine(
        ({ assignee, followUpOn, note }) => [assignee, followUpOn, note].some((value) => value !== undefined),
        'name an assignee, followUpOn or a note',
      ),
    response: z.object({
      done: count,
      skipped: z
        .array(serial)
        .describe('Not in the review queue. If that is all of them, the answer is 404 or 409'),
    }),
  },
  listAssignees: {
    method: 'GET',
    path: '/review/assignees',
    summary: 'The users to whom items can be assigned',
    roles: MAY.read,
    limited: 'filtered',
    refusals: ['not-found'],
    query: z.object({
      type: caseType.optional().describe('By default, `report`'),
      id: serial.optional().describe('Only the users who can see this item'),
    }),
    response: z.object({ items: z.array(assignee) }),
  },
} as const satisfies Routes;
