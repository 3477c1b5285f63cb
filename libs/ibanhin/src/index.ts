export { CHANGE_ROLES } from './change-rows.js';
export { ChangeTable, type ChangeOptions } from './changes.js';
export { ibanVerifier, type VerifiedAccount } from './iban-verifier.js';
export {
  convertAccounts,
  convertFile,
  type ConversionResult,
  type ConvertOptions,
  type Progress,
} from './convert.js';
export { isForCustomer } from './cover-note.js';
export { LIST_ROLES } from './forms/list-columns.js';
export type { AccountFinder, FoundAccount } from './forms/accounts.js';
export { fastPathRuns } from './forms/fast-path.js';
export {
  collectReplies,
  forwardingsAnsweredBy,
  type CollectOptions,
  type CollectResult,
  type OpenRequest,
} from './forwarding/collect.js';
export { isCoverNote } from './forwarding/reply-note.js';
export type { ReplyReport } from './forwarding/replies.js';
export type { ForwardingPlan } from './forwarding/requests.js';
export type { AttentionRecord, CodeCounts } from './code-counter.js';
export type { FileRole, WrittenFile } from './outgoing.js';
export { refusalInGerman } from './refusal-texts.js';
export { FOREIGN_MODES, type ForeignMode } from './resolver.js';
export { checkRecordFile, isRecordFile, summarizeRecordFile, type RecordFileSummary } from './summary.js';
export { Terms } from './terms.js';
