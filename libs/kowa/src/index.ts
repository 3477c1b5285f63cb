export * from './answer.js';
export * from './din91379.js';
export * from './report.js';
export * from './reporter.js';
export {
  ANSWER_DATA_TYPE,
  PROCEDURE,
  REQUEST_DATA_TYPE,
  SCHEMA_ENTRY,
  SchemaViolation,
  buildRequest,
  bundledSchema,
  requestXml,
  type ReportBatches,
  type Request,
} from './request.js';
export * from './return-codes.js';
export * from './sent-reports.js';
export * from './summary.js';
export { Rivals } from './intake/across-rows.js';
export * from './intake/catalogue.js';
export { REPORT_FIELDS, fieldLabel, type RawReport, type ReportField } from './intake/columns.js';
export { adultsBornBy, eighteenthBirthday } from './intake/dates.js';
export { reportProblem, type ReportProblem } from './intake/problems.js';
export * from './intake/timestamp.js';
export * from './intake/reader.js';
export { checkRow, type CheckContext, type CheckedRow, type RowValues } from './intake/row.js';
