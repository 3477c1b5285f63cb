import { Module } from '@nestjs/common';
import { Alerts } from '../alerts/alerts.js';
import { Status } from './status.js';

@Module({ providers: [Alerts, Status] })
export class OperationModule {}
