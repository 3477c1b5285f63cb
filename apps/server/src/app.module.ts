import { Module } from '@nestjs/common';
import { ApiModule } from './api/api.module.js';
import { AuthModule } from './auth/auth.module.js';
import { ConversionsModule } from './conversions/conversions.module.js';
import { DeliveriesModule } from './deliveries/deliveries.module.js';
import { DirectoryModule } from './directory/directory.module.js';
import { OperationModule } from './operation/operation.module.js';
import { PaymentsModule } from './payments/payments.module.js';
import { ReportsModule } from './reports/reports.module.js';
import { RetentionModule } from './retention/retention.module.js';
import { ReviewModule } from './review/review.module.js';

/** The features. service.ts adds the core, which needs the settings. */
@Module({
  imports: [
    ApiModule,
    AuthModule,
    ConversionsModule,
    DeliveriesModule,
    DirectoryModule,
    OperationModule,
    PaymentsModule,
    ReportsModule,
    RetentionModule,
    ReviewModule,
  ],
})
export class AppModule {}
