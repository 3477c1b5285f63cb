// What other features and the command line may use of this feature.
export { AuthModule } from './auth.module.js';
export { Users, type UserRow } from './users.service.js';
