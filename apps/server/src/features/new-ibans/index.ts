// What other features and the command line may use of this feature.
export { AccountCheck } from './account-check.service.js';
export { NewIbansModule } from './new-ibans.module.js';
export { NewIbans, type OutdatedAccount } from './new-ibans.service.js';
