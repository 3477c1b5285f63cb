// What the command line may use of the service. Importing it loads Nest and all features.
export { serve, openService, type Service } from './bootstrap.js';
export { newUser, user, userChange, type Role, type BankChange } from './contract/index.js';
export { Doctor, type Diagnosis } from './doctor.js';
export { Users, type UserRow } from './features/auth/index.js';
export { ConversionLookup, ReplyIntake, type ConversionDetailView } from './features/conversions/index.js';
export {
  Adoption,
  type AdoptionSummary,
  DeliveryReview,
  type DeliveryLine,
  type OpenedDelivery,
} from './features/deliveries/index.js';
export {
  EditionIntake,
  Editions,
  readEditionInUse,
  type ImportOptions,
  type EditionView,
} from './features/directory/index.js';
export { Evidence, type EvidenceSummary } from './features/evidence/index.js';
export { AccountCheck, NewIbans, type OutdatedAccount } from './features/new-ibans/index.js';
export {
  backUp,
  encryptionFor,
  plainBackup,
  restore,
  RuntimeRole,
  Status,
  type StatusReport,
} from './features/operations/index.js';
export { PaymentFiles } from './features/payments/index.js';
export {
  ComingOfAge,
  explainReport,
  ReportLookup,
  ReportResults,
  ReportReview,
  ReportIntake,
  StockReview,
  needsAttention,
  type DropoutSelection,
  type BulkResult,
  type ImportSummary,
  type ReportCourse,
  type ReportLine,
  type StepView,
  type Selection,
} from './features/reports/index.js';
export { FindingLookup, type FindingView } from './features/overview/index.js';
export { PersonRequests, type Erasure } from './features/retention/index.js';
export { AuditTrail, SYSTEM } from './platform/audit/audit-trail.js';
export { Clock, DAY_MS } from './platform/clock.js';
export { openBareDatabase } from './platform/database/bare.js';
export { EmbeddedDatabase } from './platform/database/embedded/embedded-database.js';
export { inboxFolder, outboxFolder } from './platform/inbox/folders.js';
export { Crashes } from './platform/jobs/crashes.js';
export type { JobStatus } from './platform/jobs/job.js';
export { Runner } from './platform/jobs/runner.js';
export { TIME_ZONE, localTime } from './platform/jobs/schedule.js';
export { journalFolder } from './platform/journal/journal.js';
export { Log } from './platform/log/log.js';
export { Diagnostics } from './platform/monitoring/diagnostics.js';
export type { Progress } from './platform/monitoring/progress.js';
export { RefusalError, type ActionResult } from './platform/refusal.js';
export { Teardown } from './platform/teardown.js';
