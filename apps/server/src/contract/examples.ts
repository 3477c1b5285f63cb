// Examples for the OpenAPI document. All people and accounts are invented. A test makes these calls in their order,
// and compares the answers.
import type { RouteName, routes } from './index.js';
import type { Report } from './reports.js';
import type { RequestOf, ResponseOf } from './route.js';
import type { Problem } from './values.js';

export type Examples = {
  readonly [N in RouteName]?: Partial<RequestOf<(typeof routes)[N]>> & {
    readonly response: ResponseOf<(typeof routes)[N]>;
  };
};

const NOW = '2026-03-09T08:00:00.000Z';
const UUID = '3f2a9c01-5b7e-4d1a-9c3e-8a6f0b2d4e71';

const REPORT: Report = {
  id: '1',
  uuid: UUID,
  kind: 'iban',
  state: 'ready',
  reporterId: 'musterbank',
  idNr: '********814',
  lastName: 'Mustermann',
  firstName: 'Erika',
  iban: 'DE62**************0900',
  reason: null,
  kdOrdBegriff: 'K-4711',
  erased: false,
  createdAt: NOW,
  origin: 'submission',
  importId: '1',
  importedAt: NOW,
  importedBy: 'anna',
  line: 1,
  deliveryId: null,
  returnCode: null,
  answeredAt: null,
  explanation: null,
  successorId: null,
  actions: ['correct', 'dismiss'],
};

const NO_DATE: Problem = {
  severity: 'error',
  code: 'birth-date-invalid',
  line: 2,
  field: 'GebDt',
  requestField: 'birthDate',
  message: 'The birth date is not a date, or is before 1880 or in the future.',
  explanation: {
    code: 'birth-date-invalid',
    cause: {
      de: 'Das Geburtsdatum ist kein Datum oder liegt vor 1880 oder in der Zukunft.',
      en: 'The birth date is not a date, or is before 1880 or in the future.',
    },
    nextStep: {
      de: 'Korrigieren. Unbekannte Teile als 00 angeben, etwa 00.00.1970.',
      en: 'Correct it. Write 00 for what is unknown, as in 00.00.1970.',
    },
  },
  returnCode: '01',
};

const COUNTS = { ready: 1, invalid: 1, unchanged: 0, known: 0 };

export const EXAMPLES: Examples = {
  submitReports: {
    headers: { 'idempotency-key': 'night-2026-03-09-part-1' },
    body: {
      reporterId: 'musterbank',
      reports: [
        {
          idNr: '10234567814',
          birthDate: '1940-01-01',
          lastName: 'Mustermann',
          firstName: 'Erika',
          iban: 'DE62370400440100000900',
          bic: null,
          kdOrdBegriff: 'K-4711',
        },
        {
          idNr: '20134567820',
          birthDate: '1941-02-31',
          lastName: 'Muster',
          iban: 'DE93370400440100001700',
          kdOrdBegriff: 'K-4712',
        },
      ],
    },
    response: {
      importId: '1',
      ...COUNTS,
      reports: [
        { outcome: 'ready', id: '1', uuid: UUID, problems: [] },
        { outcome: 'invalid', id: '2', uuid: '3f2a9c02-1c44-4b09-a5d7-62e9f3c8b015', problems: [NO_DATE] },
      ],
    },
  },
  listReportChanges: {
    query: { limit: 1 },
    response: { items: [REPORT], nextCursor: '1-1-1-9d41c07be25a6f38', more: true },
  },
  listReports: { query: { kdOrdBegriff: 'K-4711' }, response: { items: [REPORT], nextCursor: null } },
  getImport: {
    params: { id: '1' },
    response: {
      id: '1',
      origin: 'submission',
      reporterId: 'musterbank',
      fileName: null,
      importedAt: NOW,
      importedBy: 'anna',
      ...COUNTS,
      states: [
        { state: 'invalid', count: 1 },
        { state: 'ready', count: 1 },
      ],
    },
  },
  correctReports: {
    body: { corrections: [{ id: '2', fields: { birthDate: '1941-02-13' } }] },
    response: { done: 1, successors: [{ id: '2', successorId: '3' }], refusedCount: 0, refused: [] },
  },
  getReadiness: { response: { status: 'ok' } },
};
