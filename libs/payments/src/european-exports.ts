export { ribKey, ribToIban } from './cfonb/rib.js';
export { creditorIdFault } from './iso20022/creditor-id.js';
export { SepaWriter, type SepaOrder } from './iso20022/writer.js';
export { migrate } from './migration/migrate.js';
export {
  MIGRATION_SOURCES,
  MIGRATION_TARGETS,
  type MigratedFile,
  type MigrationOptions,
  type MigrationResult,
  type MigrationTarget,
} from './migration/types.js';
