// What other features and the command line may use of this feature.
export { PaymentFiles } from './payment-files.service.js';
export { PaymentsModule } from './payments.module.js';
