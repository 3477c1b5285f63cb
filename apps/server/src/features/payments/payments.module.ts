import { Module } from '@nestjs/common';
import { ConversionsModule } from '../conversions/index.js';
import { PaymentFilesController } from './payment-files.controller.js';
import { PaymentFiles } from './payment-files.service.js';
import { PaymentMigrations } from './payment-migrations.service.js';

@Module({
  imports: [ConversionsModule],
  controllers: [PaymentFilesController],
  providers: [PaymentFiles, PaymentMigrations],
})
export class PaymentsModule {}
