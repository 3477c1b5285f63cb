// What other features and the command line may use of this feature.
export { OverviewModule } from './overview.module.js';
