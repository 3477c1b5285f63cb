import { Module } from '@nestjs/common';
import { DeliveriesModule } from '../deliveries/deliveries.module.js';
import { ReportsModule } from '../reports/reports.module.js';
import { DeliveriesController } from './deliveries/deliveries.controller.js';
import { FindingsController } from './findings/findings.controller.js';
import { AuditController } from './operation/audit.controller.js';
import { JobsController } from './operation/jobs.controller.js';
import { OverviewController } from './operation/overview.controller.js';
import { PeopleController } from './people/people.controller.js';
import { ImportsController } from './reports/imports.controller.js';
import { QueueController } from './reports/queue.controller.js';
import { ReportsController } from './reports/reports.controller.js';

/** The server side of the review UI. It reads the features' tables, and changes them through their services only. */
@Module({
  imports: [DeliveriesModule, ReportsModule],
  controllers: [
    AuditController,
    DeliveriesController,
    FindingsController,
    ImportsController,
    JobsController,
    OverviewController,
    PeopleController,
    QueueController,
    ReportsController,
  ],
})
export class ReviewModule {}
