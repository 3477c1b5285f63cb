// What the command line may use of this feature.
export { EvidenceModule } from './evidence.module.js';
export { Evidence, type EvidenceSummary } from './evidence.service.js';
