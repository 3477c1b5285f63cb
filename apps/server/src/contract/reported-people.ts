import { z } from 'zod';
import { exportRoute, pageRoute } from './lists.js';
import { personFields } from './reports.js';
import { settlement } from './review.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { reporterId, serial, serials, translated } from './values.js';

/** IdNr and IBAN are masked. */
const reportedPerson = z.object({
  id: serial.describe("The person's current report"),
  reporterId: z.string(),
  ...personFields,
  kdOrdBegriff: z.string().nullable(),
  iban: z.string().nullable(),
});
export type ReportedPerson = z.infer<typeof reportedPerson>;

export const childTurning18 = z
  .object({ ...reportedPerson.shape, turns18On: z.iso.date() })
  .meta({ id: 'ChildTurning18' });
export type ChildTurning18 = z.infer<typeof childTurning18>;

const basis = z.string().regex(/^[\da-f-]{1,100}$/);

export const newIban = z
  .object({
    ...reportedPerson.shape,
    blz: z.string(),
    newIban: z.string().nullable().describe('Null if none is known, and the person has to be asked'),
    newBlz: z.string().nullable(),
    certain: z.boolean().describe('The new IBAN is definitive'),
    code: z.string().describe("The converter's code"),
    cause: translated,
    basis: basis.describe('Names the directory edition and the table of changes that were used'),
  })
  .meta({ id: 'NewIban' });
export type NewIban = z.infer<typeof newIban>;

const children = {
  path: '/turning-18',
  summary: "Children in a Familienkasse's reports who are about to turn 18",
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: {
    days: z.coerce.number<number>().int().min(1).max(3660).default(30).describe('How far to look ahead'),
    reporterId: reporterId.optional(),
  },
  item: childTurning18,
};

const newIbans = {
  path: '/review/new-ibans',
  summary: 'Accepted reports whose IBAN is out of date, with the proposed new one',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter: { reporterId: reporterId.optional() },
  item: newIban,
};

export const reportedPeopleRoutes = {
  listTurning18: pageRoute(children),
  exportTurning18: exportRoute(children),
  listNewIbans: pageRoute(newIbans),
  exportNewIbans: exportRoute(newIbans),
  sendNewIbans: {
    method: 'POST',
    path: '/review/new-ibans/send',
    summary: 'Report the proposed IBANs',
    roles: MAY.review,
    limited: 'filtered',
    body: z.strictObject({
      basis: basis.describe('As in the list. If it has changed since, nothing is done'),
      ids: serials.optional().describe('Without ids: all reports whose new IBAN is certain'),
      reporterId: reporterId.optional(),
    }),
    response: settlement,
  },
} as const satisfies Routes;
