// What other features and the command line may use of this feature.
export { DeliveriesModule } from './deliveries.module.js';
export { DELIVERY_STATE, detailLines, type DeliveryLine } from './deliveries.queries.js';
export { DeliveryReview } from './delivery-review.service.js';
export type { DownloadDetails } from './receiving/download.entity.js';
