import { Module } from '@nestjs/common';
import { DeliveryBuilder } from './builder.js';
import { Deadlines } from './deadlines.js';
import { DeliveryJobs } from './delivery-jobs.js';
import { DownloadReader } from './download-reader.js';
import { ElmaLine } from './elma-line.js';
import { DownloadFetcher } from './fetcher.js';
import { Lifecycle } from './lifecycle.js';
import { DeliveryReview } from './review.js';
import { DeliverySender } from './sender.js';

@Module({
  providers: [
    Deadlines,
    DeliveryBuilder,
    DeliveryJobs,
    DeliveryReview,
    DeliverySender,
    DownloadFetcher,
    DownloadReader,
    ElmaLine,
    Lifecycle,
  ],
  exports: [DeliveryReview],
})
export class DeliveriesModule {}
