import { Module, type OnModuleInit } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Diagnostics } from '../operation/diagnostics.js';
import { DeliveryBuilder } from './builder.js';
import { Deadlines } from './deadlines.js';
import { countDeliveries } from './delivery.js';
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
export class DeliveriesModule implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly diagnostics: Diagnostics,
  ) {}

  onModuleInit(): void {
    this.diagnostics.addFigure({
      name: 'deliveries',
      help: 'Deliveries by state',
      label: 'state',
      read: () => countDeliveries(this.database.manager),
    });
  }
}
