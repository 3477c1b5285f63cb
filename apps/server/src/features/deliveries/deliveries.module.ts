import { Module, type OnModuleInit } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Diagnostics } from '../../platform/monitoring/diagnostics.js';
import { ReportsModule } from '../reports/index.js';
import { Adoption } from './adopting/adoption.service.js';
import { DownloadAdoption } from './adopting/download-adoption.service.js';
import { JournalCatchUp } from './adopting/journal-catch-up.service.js';
import { RequestAdoption } from './adopting/request-adoption.service.js';
import { Deadlines } from './deadlines.service.js';
import { DeliveriesController } from './deliveries.controller.js';
import { countDeliveries } from './deliveries.queries.js';
import { DeliveryJobs } from './delivery-jobs.service.js';
import { DeliveryReview } from './delivery-review.service.js';
import { ElmaConnection } from './elma-connection.service.js';
import { JournalKeeper } from './journal/journal-keeper.service.js';
import { Lifecycle } from './lifecycle.service.js';
import { DownloadReader } from './receiving/download-reader.worker.js';
import { DownloadFetcher } from './receiving/fetcher.service.js';
import { DeliveryBuilder } from './sending/builder.service.js';
import { DeliverySender } from './sending/sender.worker.js';

@Module({
  imports: [ReportsModule],
  controllers: [DeliveriesController],
  providers: [
    Adoption,
    Deadlines,
    DeliveryBuilder,
    DeliveryJobs,
    DeliveryReview,
    DeliverySender,
    DownloadAdoption,
    DownloadFetcher,
    DownloadReader,
    ElmaConnection,
    JournalCatchUp,
    JournalKeeper,
    Lifecycle,
    RequestAdoption,
  ],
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
