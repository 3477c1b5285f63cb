// What other features may use of this feature.
export { CASE_EXPORT, type CaseQuery } from './case-lists.js';
export { CasesModule } from './cases.module.js';
export { readNotes, type NoteView } from './cases.queries.js';
export { passOnCase } from './cases.repository.js';
export { Cases } from './cases.service.js';
