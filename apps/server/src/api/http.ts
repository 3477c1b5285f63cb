import type { NestExpressApplication } from '@nestjs/platform-express';

export function configureHttp(app: NestExpressApplication): void {
  app.disable('x-powered-by');
}
