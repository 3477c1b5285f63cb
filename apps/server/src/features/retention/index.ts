// What other features and the command line may use of this feature.
export { PersonRequests, type Erasure } from './person-requests.service.js';
export { RetentionModule } from './retention.module.js';
