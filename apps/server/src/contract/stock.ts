import { z } from 'zod';
import { importSummary } from './imports.js';
import { exportRoute, pageRoute } from './lists.js';
import { settlement } from './review.js';
import { MAY } from './roles.js';
import type { Routes } from './route.js';
import { bySerial, count, instant, reporterId, serial, serials } from './values.js';

export const heldStock = z
  .object({
    id: serial,
    reporterId: z.string(),
    fileName: z.string(),
    receivedAt: instant,
    rows: count,
    droppedOut: count.describe('People whom it lacks'),
  })
  .meta({ id: 'HeldStock' });
export type HeldStock = z.infer<typeof heldStock>;

export const dropout = z
  .object({
    id: serial.describe("The person's report that is in force"),
    reporterId: z.string(),
    importId: serial.describe('The first full export from which the person was missing'),
    idNr: z.string(),
    lastName: z.string(),
    firstName: z.string().nullable(),
    kdOrdBegriff: z.string().nullable(),
  })
  .meta({ id: 'Dropout' });
export type Dropout = z.infer<typeof dropout>;

const filter = { reporterId: reporterId.optional(), importId: serial.optional() };

const selection = z
  .strictObject({ ids: serials.optional(), ...filter })
  .refine((given) => Object.keys(given).length > 0, 'name ids or a filter')
  .describe('The people on the list who fit all that is given');
export type DropoutSelection = z.infer<typeof selection>;

const dropouts = {
  path: '/stock/dropouts',
  summary: 'People who are missing from the last full export, although a report about them is in force',
  roles: MAY.read,
  limited: 'filtered' as const,
  filter,
  item: dropout,
};

const held = z.object({ stocks: z.array(heldStock) });
const decision = { method: 'POST', roles: MAY.review, limited: 'filtered' } as const;
const bulk = { ...decision, body: z.strictObject({ selection }), response: settlement } as const;

export const stockRoutes = {
  listHeldStocks: {
    method: 'GET',
    path: '/stock/held',
    summary: 'Full exports that wait for a reviewer, because they are empty or have shrunk sharply',
    roles: MAY.read,
    limited: 'filtered',
    response: held,
  },
  acceptStock: {
    ...decision,
    path: '/stock/held/:id/accept',
    limited: 'arrival',
    summary: 'Import a held full export as it is',
    params: bySerial,
    response: importSummary,
  },
  discardStock: {
    ...decision,
    path: '/stock/held/:id/discard',
    limited: 'arrival',
    summary: 'Close a held full export without importing it. Gives those that still wait',
    params: bySerial,
    response: held,
  },
  listDropouts: pageRoute(dropouts),
  exportDropouts: exportRoute(dropouts),
  makeLeermeldungen: {
    ...bulk,
    path: '/stock/dropouts/leermeldungen',
    summary: 'Make a Leermeldung AUFHE for people who have dropped out',
  },
  dismissDropouts: {
    ...bulk,
    path: '/stock/dropouts/dismiss',
    summary: 'Take people off the list, and send nothing',
  },
} as const satisfies Routes;
