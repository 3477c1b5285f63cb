// What other features and the command line may use of this feature.
export { backUp } from './backup/backup.js';
export { encryptionFor, plainBackup } from './backup/encryption.js';
export { restore } from './backup/restore.js';
export { databaseChecks } from './database-checks.js';
export { elmaChecks } from './elma-checks.js';
export { folderChecks } from './folder-checks.js';
export { installationChecks } from './installation-checks.js';
export { OperationsModule } from './operations.module.js';
export { RuntimeRole } from './runtime-role.service.js';
export { Status, type StatusReport } from './status.service.js';
