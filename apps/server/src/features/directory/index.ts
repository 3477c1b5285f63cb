// What other features and the command line may use of this feature.
export { DirectoryModule } from './directory.module.js';
export { EditionIntake, type ImportOptions } from './edition-intake.service.js';
export { Editions, type EditionView } from './editions.service.js';
export { quarterOf } from './validity.rules.js';
export { readEditionInUse } from './edition-in-use.js';
