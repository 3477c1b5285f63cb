import { Module } from '@nestjs/common';
import { ConversionsModule } from '../conversions/conversions.module.js';
import { PaymentFilesController } from './payment-files.controller.js';
import { PaymentFiles } from './payment-files.js';
import { PaymentMigrations } from './payment-migrations.js';

@Module({
  imports: [ConversionsModule],
  controllers: [PaymentFilesController],
  providers: [PaymentFiles, PaymentMigrations],
})
export class PaymentsModule {}
