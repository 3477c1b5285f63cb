// What other features and the command line may use of this feature.
export { environmentOf, checkEnvironment, claimEnvironment, notePoll } from './environment.js';
export { SUCCESS_CODES, explainCheck, explainReport, isSuccess } from './explanations.js';
export { ReportIntake, type ImportSummary } from './import/import.service.js';
export { lockReporter } from './import/imports.repository.js';
export { ReportLookup, type ReportLine } from './lookup.service.js';
export { REPORTS_WITH_DATA, DATA_WITH_REPORTS, stillIn } from './planner-hints.js';
export * from './report.rules.js';
export * from './reports.repository.js';
export { ReportsModule } from './reports.module.js';
export type { BulkResult } from './review/bulk-result.js';
export { ReportReview } from './review/report-review.service.js';
export type { Selection } from './review/selection.js';
export { unlessAllRefused } from './review/settlement.js';
export { REPORT_COLUMNS, MESSAGE_COLUMNS, type StoredReport } from './stored-report.js';
export { countReturnCodes, countStates, tally } from './tallies.queries.js';
export { foldTallies } from './tallies.repository.js';
