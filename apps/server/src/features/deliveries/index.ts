// What other features and the command line may use of this feature.
export type { AdoptionSummary } from './adopting/adoption-run.js';
export { Adoption } from './adopting/adoption.service.js';
export { authorsOf } from './contents.queries.js';
export { DeliveriesModule } from './deliveries.module.js';
export { DELIVERY_STATE, detailLines, type DeliveryLine } from './deliveries.queries.js';
export { DeliveryReview, type OpenedDelivery } from './delivery-review.service.js';
export type { DownloadDetails } from './receiving/download.entity.js';
