// What other features and the command line may use of this feature.
export { OverviewModule } from './overview.module.js';
export { FindingLookup } from './finding-lookup.service.js';
export type { FindingView } from './findings.queries.js';
