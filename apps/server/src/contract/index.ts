// The HTTP API as data. These files import nothing but zod, so that the UI can take its types from them.
import { auditRoutes } from './audit.js';
import { caseRoutes } from './cases.js';
import { conversionRoutes } from './conversions.js';
import { deliveryRoutes } from './deliveries.js';
import { directoryRoutes } from './directory.js';
import { docsRoutes } from './docs.js';
import { feedRoutes } from './feed.js';
import { findingRoutes } from './findings.js';
import { healthRoutes } from './health.js';
import { importRoutes } from './imports.js';
import { jobRoutes } from './jobs.js';
import { overviewRoutes } from './overview.js';
import { paymentFileRoutes } from './payment-files.js';
import { peopleRoutes } from './people.js';
import { reportedPeopleRoutes } from './reported-people.js';
import { reportRoutes } from './reports.js';
import { reviewRoutes } from './review.js';
import { sessionRoutes } from './session.js';
import { stockRoutes } from './stock.js';
import { tokenRoutes } from './tokens.js';
import { userRoutes } from './users.js';

export * from './answers.js';
export * from './audit-actions.js';
export * from './audit-names.js';
export * from './audit.js';
export * from './cases.js';
export * from './conversions.js';
export * from './deliveries.js';
export * from './directory.js';
export * from './docs.js';
export * from './errors.js';
export * from './feed.js';
export * from './finding-parameters.js';
export * from './findings.js';
export * from './health.js';
export * from './imports.js';
export * from './jobs.js';
export * from './lists.js';
export * from './manual-steps.js';
export * from './overview.js';
export * from './payment-files.js';
export * from './payment-formats.js';
export * from './people.js';
export * from './reported-people.js';
export * from './reports.js';
export * from './review.js';
export * from './roles.js';
export * from './route.js';
export * from './session.js';
export * from './states.js';
export * from './stock.js';
export * from './tokens.js';
export * from './users.js';
export * from './value-names.js';
export * from './values.js';

// In parts, since one type for all would be too long for the compiler to write out.
export const routes: typeof sessionRoutes &
  typeof overviewRoutes &
  typeof reviewRoutes &
  typeof findingRoutes &
  typeof caseRoutes &
  typeof peopleRoutes &
  typeof reportedPeopleRoutes &
  typeof reportRoutes &
  typeof feedRoutes &
  typeof importRoutes &
  typeof stockRoutes &
  typeof deliveryRoutes &
  typeof conversionRoutes &
  typeof directoryRoutes &
  typeof paymentFileRoutes &
  typeof jobRoutes &
  typeof auditRoutes &
  typeof userRoutes &
  typeof tokenRoutes &
  typeof docsRoutes &
  typeof healthRoutes = {
  ...sessionRoutes,
  ...overviewRoutes,
  ...reviewRoutes,
  ...findingRoutes,
  ...caseRoutes,
  ...peopleRoutes,
  ...reportedPeopleRoutes,
  ...reportRoutes,
  ...feedRoutes,
  ...importRoutes,
  ...stockRoutes,
  ...deliveryRoutes,
  ...conversionRoutes,
  ...directoryRoutes,
  ...paymentFileRoutes,
  ...jobRoutes,
  ...auditRoutes,
  ...userRoutes,
  ...tokenRoutes,
  ...docsRoutes,
  ...healthRoutes,
};

export type RouteName = keyof typeof routes;
