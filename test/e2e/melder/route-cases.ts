// How each route treats a caller who is limited to one Melder. A route that is missing here fails routes.test.ts.
import { reportsCsv } from '../../harness/reports.js';
import { child } from './two-melder.fixture.js';

/** The caller gets 403. */
const refused = { refused: true };

/** The route holds nothing of any Melder. */
const same = { same: true };

/**
 * A case may have several of these:
 * - `reads`: a request whose answer must stay the same when another Melder's data is added, while an unlimited caller's
 *   changes. `view` picks what is compared, if the answer also holds something like the time.
 * - `names`: makes a request from a Melder's ids. Another's ids must be answered like ids that do not exist, and the
 *   caller's own must not.
 * - `sweeps`: a step by filter, which must do something, and leave the other Melder's rows as they are.
 */
const list = (query = {}) => ({ reads: () => ({ query }) });
const csv = (query = {}) => list({ ...query, format: 'csv' });
const byId = (name, body?) => ({ names: (ids) => ({ params: { id: ids[name] }, body }) });
const byMelder = (query = {}) => ({
  ...list(query),
  names: ({ reporterId }) => ({ query: { ...query, reporterId } }),
});
const reason = 'Grund';

const upload = {
  names: ({ reporterId }) => ({ query: { reporterId, fileName: 'a.csv' }, body: reportsCsv([child(300)]) }),
};

const bulk = (name, filter, more = {}) => ({
  names: (ids) => ({ body: { selection: { ids: [ids[name]] }, ...more } }),
  sweeps: filter && (() => ({ body: { selection: filter, ...more } })),
});

/** Steps run in this order, so each leaves something for the next. */
export const ROUTE_CASES = {
  getLiveness: same,
  getReadiness: same,
  getLoginMethods: same,
  startSso: same,
  finishSso: same,
  logout: same,
  changePassword: same,
  getOpenApi: same,
  getDocs: same,
  getDocsAsset: same,
  checkAccount: same,
  listEditions: same,
  exportEditions: same,
  getEdition: same,
  listEditionChanges: same,
  exportEditionChanges: same,
  verifyAudit: same,

  getMetrics: refused,
  listJobs: refused,
  runJob: refused,
  importEdition: refused,
  withdrawEdition: refused,
  listUsers: refused,
  exportUsers: refused,
  createUser: refused,
  changeUser: refused,
  listConversions: refused,
  exportConversions: refused,
  uploadConversion: refused,
  getConversion: refused,
  listConversionRecords: refused,
  exportConversionRecords: refused,
  downloadConversionFile: refused,
  uploadConversionReply: refused,
  recordUnchanged: refused,
  closeConversion: refused,
  listPaymentFiles: refused,
  exportPaymentFiles: refused,
  inspectPaymentFile: refused,
  getPaymentFile: refused,
  convertPaymentFile: refused,
  uploadMandates: refused,
  migratePaymentFile: refused,
  downloadMigrationFile: refused,

  // Both give the session, which users.test.ts checks.
  login: { elsewhere: true },
  getSession: { elsewhere: true },
  listTokens: list(),
  exportTokens: csv(),
  createToken: {
    names: ({ reporterId }) => ({ body: { name: 'x', roles: ['auditor'], reporterIds: [reporterId] } }),
  },
  revokeToken: byId('token'),

  getOverview: list(),
  getAttention: { reads: () => ({}) },
  listFindings: list(),
  exportFindings: csv(),
  getFinding: byId('finding'),
  downloadFindingFile: byId('finding'),
  dismissFindings: { names: ({ finding }) => ({ body: { ids: [finding], reason } }) },

  listReports: byMelder(),
  exportReports: byMelder({ format: 'csv' }),
  getReport: byId('report'),
  searchPeople: {
    reads: () => ({ body: { text: 'Gemeinsam' } }),
    names: ({ uuid }) => ({ body: { text: uuid } }),
  },
  getPerson: {
    ...byId('report'),
    reads: ({ report }) => ({ params: { id: report } }),
    view: (person) => ({ ...person, asOf: null }),
  },
  listTurning18: byMelder({ days: 3660 }),
  exportTurning18: byMelder({ days: 3660, format: 'csv' }),

  listDeliveries: byMelder(),
  exportDeliveries: byMelder({ format: 'csv' }),
  getDelivery: byId('delivery'),
  downloadDeliveryFile: { names: ({ delivery, file }) => ({ params: { id: delivery, fileId: file } }) },
  withdrawDelivery: byId('waiting', { reason }),
  listManualReports: byId('delivery'),
  countersignDelivery: byId('waiting'),
  releaseDelivery: byId('waiting'),
  resendDelivery: byId('delivery'),

  listNewIbans: { ...byMelder(), view: ({ items }) => ({ items: items.map(({ id }) => id) }) },
  exportNewIbans: byMelder({ format: 'csv' }),
  sendNewIbans: {
    names: ({ basis, outdated }) => ({ body: { basis, ids: [outdated] } }),
  },

  listDropouts: byMelder(),
  exportDropouts: byMelder({ format: 'csv' }),
  makeLeermeldungen: bulk('dropout'),
  listHeldStocks: { reads: () => ({}) },
  acceptStock: byId('held'),
  discardStock: byId('held'),
  dismissDropouts: { names: ({ reporterId }) => ({ body: { selection: { reporterId } } }) },

  getReportCase: byId('invalid'),
  getFindingCase: byId('finding'),
  countCases: { reads: () => ({}) },
  listAssignees: { ...list(), names: ({ invalid }) => ({ query: { id: invalid } }) },
  updateCases: { names: ({ invalid }) => ({ body: { type: 'report', ids: [invalid], note: reason } }) },
  enterReport: { names: ({ reporterId }) => ({ body: { reporterId, fields: {}, reason } }) },

  listReviewReports: byMelder(),
  exportReviewReports: byMelder({ format: 'csv' }),
  correctReports: {
    names: ({ invalid }) => ({ body: { corrections: [{ id: invalid, fields: { iban: 'DE01' } }] } }),
  },
  resendReports: bulk('rejected', { returnCode: '01' }),
  cancelReports: bulk('report', { state: 'accepted' }, { reason }),
  dismissReports: bulk('invalid', { state: 'invalid' }, { reason }),

  listImports: byMelder(),
  exportImports: byMelder({ format: 'csv' }),
  getImport: byId('importId'),
  listReportChanges: { ...byMelder(), view: ({ items }) => ({ items }) },
  previewImport: upload,
  importReports: upload,
  submitReports: {
    names: ({ reporterId }) => ({
      headers: { 'idempotency-key': reporterId },
      body: { reporterId, reports: [{}] },
    }),
  },

  // Reading adds to the audit trail, so these leave out what the readers did.
  exportAudit: csv({ actor: 'system' }),
  listAudit: {
    ...list({ actor: 'olga' }),
    names: ({ delivery }) => ({ query: { subjectType: 'delivery', subjectId: delivery } }),
  },
  // evidence.test.ts opens the archive of a limited auditor.
  getEvidence: {
    names: ({ reporterId }) => ({ query: { from: '2020-01-01', to: '2020-01-31', reporterId } }),
  },
  getAuditFilters: { reads: () => ({}), view: ({ actors }) => actors.filter((actor) => actor.includes('-')) },
};
