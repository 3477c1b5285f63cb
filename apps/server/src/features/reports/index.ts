// What other features and the command line may use of this feature.
export type { Moved } from './adopting/adopted.repository.js';
export { drawConsequences } from './adopting/consequences.js';
export { decisionsIn, decisionsSchema } from './adopting/decisions.js';
export { ReportAdoption, type AdoptedReports } from './adopting/report-adoption.service.js';
export { environmentOf, checkEnvironment, claimEnvironment, notePoll } from './environment.js';
export { SUCCESS_CODES, explainCheck, explainReport, isSuccess } from './explanations.js';
export { numberChanges } from './feed/feed.repository.js';
export { needsAttention, type ImportSummary } from './import/import-summary.js';
export { ReportIntake } from './import/import.service.js';
export type { DropoutSelection } from './stock/dropouts.queries.js';
export { StockReview } from './stock/stock-review.service.js';
export { lockReporter } from './import/imports.repository.js';
export { ComingOfAge } from './people/coming-of-age.service.js';
export { withoutOtherPeople } from './people/person-reports.queries.js';
export { IS_CURRENT } from './people/last-word.js';
export * from './people/reported-person.js';
export { ReportLookup, type ReportCourse, type ReportLine } from './lookup.service.js';
export { REPORTS_WITH_DATA, DATA_WITH_REPORTS, inStateById, stillIn } from './planner-hints.js';
export * from './report.rules.js';
export * from './reports.repository.js';
export { ReportsModule } from './reports.module.js';
export type { BulkResult } from './review/bulk-result.js';
export { findCancelledAccounts } from './review/cancelled-accounts.js';
export { ReportReview } from './review/report-review.service.js';
export type { Selection } from './review/selection.js';
export { settlementOf, unlessAllRefused } from './review/settlement.js';
export { authorsOfImport, readyImportsByAuthors } from './steps/authors.queries.js';
export {
  STEP_COLUMNS,
  STEP_TABLES,
  readStepChains,
  readSteps,
  type StepView,
} from './steps/manual-steps.queries.js';
export { REPORT_COLUMNS, MESSAGE_COLUMNS, type StoredReport } from './stored-report.js';
export { countReturnCodes, countStates, tally } from './tallies.queries.js';
export { foldTallies } from './tallies.repository.js';
export { RESULT_HEADER, resultLines } from './result-table.js';
export { ReportResults } from './results.service.js';
export { REVIEW_FINDINGS, updateReviewFindings } from './review-findings.js';
