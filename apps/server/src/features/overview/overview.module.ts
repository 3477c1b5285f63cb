import { Module } from '@nestjs/common';
import { CasesModule } from '../cases/index.js';
import { FindingLookup } from './finding-lookup.service.js';
import { FindingsController } from './findings.controller.js';
import { OverviewController } from './overview.controller.js';

/** The pages that read across features: the overview, and the list of findings. */
@Module({
  imports: [CasesModule],
  controllers: [FindingsController, OverviewController],
  providers: [FindingLookup],
})
export class OverviewModule {}
