// What other features and the command line may use of this feature.
export { ConversionIntake } from './conversion-intake.service.js';
export { ConversionSettingsFiles } from './conversion-settings-files.service.js';
export { ConversionsModule } from './conversions.module.js';
export { readDetail } from './conversions.queries.js';
export { ConversionLookup } from './conversion-lookup.service.js';
export type { ConversionDetailView } from './conversions.queries.js';
export { ReplyIntake } from './reply-intake.worker.js';
