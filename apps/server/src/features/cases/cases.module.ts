import { Module } from '@nestjs/common';
import { CasesController } from './cases.controller.js';
import { Cases } from './cases.service.js';

@Module({ controllers: [CasesController], providers: [Cases], exports: [Cases] })
export class CasesModule {}
