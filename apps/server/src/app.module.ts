import { Module } from '@nestjs/common';
import { AuthModule } from './features/auth/index.js';
import { CasesModule } from './features/cases/index.js';
import { ConversionsModule } from './features/conversions/index.js';
import { DeliveriesModule } from './features/deliveries/index.js';
import { DirectoryModule } from './features/directory/index.js';
import { EvidenceModule } from './features/evidence/index.js';
import { NewIbansModule } from './features/new-ibans/index.js';
import { OperationsModule } from './features/operations/index.js';
import { OverviewModule } from './features/overview/index.js';
import { PaymentsModule } from './features/payments/index.js';
import { ReportsModule } from './features/reports/index.js';
import { RetentionModule } from './features/retention/index.js';
import { HttpModule } from './platform/http/http.module.js';

/** The features. bootstrap.ts adds the platform, which needs the settings. */
@Module({
  imports: [
    HttpModule,
    AuthModule,
    CasesModule,
    ConversionsModule,
    DeliveriesModule,
    DirectoryModule,
    EvidenceModule,
    NewIbansModule,
    OperationsModule,
    PaymentsModule,
    ReportsModule,
    RetentionModule,
    OverviewModule,
  ],
})
export class AppModule {}
