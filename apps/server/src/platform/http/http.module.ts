import { Global, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR } from '@nestjs/core';
import { ContractInterceptor } from './contract.interceptor.js';
import { Disclosures } from './disclosures.js';
import { DocsController } from './docs.controller.js';
import { ErrorFilter } from './error.filter.js';
import { Idempotency } from './idempotency.js';

/** Validation, error responses and the API's documentation, for the controllers of all features. */
@Global()
@Module({
  controllers: [DocsController],
  providers: [
    Disclosures,
    Idempotency,
    { provide: APP_FILTER, useClass: ErrorFilter },
    { provide: APP_INTERCEPTOR, useClass: ContractInterceptor },
  ],
  exports: [Disclosures, Idempotency],
})
export class HttpModule {}
