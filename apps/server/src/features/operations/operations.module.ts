import { Module } from '@nestjs/common';
import { Alerts } from './alerts/alerts.service.js';
import { AuditController } from './audit.controller.js';
import { HealthController } from './health.controller.js';
import { Health } from './health.service.js';
import { JobsController } from './jobs.controller.js';
import { MountCheck } from './mount-check.service.js';
import { RuntimeRole } from './runtime-role.service.js';
import { Status } from './status.service.js';

@Module({
  controllers: [AuditController, HealthController, JobsController],
  providers: [MountCheck, Alerts, Health, RuntimeRole, Status],
})
export class OperationsModule {}
