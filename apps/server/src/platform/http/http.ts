import type { NestExpressApplication } from '@nestjs/platform-express';
import type { NextFunction, Request, Response } from 'express';
import helmet from 'helmet';
import { packagePath } from 'ibanwerk/files';
import { existsSync } from 'node:fs';
import { routes } from '../../contract/index.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { asRequest } from '../database/request-share.js';

/** Nothing inline, nothing from another host, no framing. */
const CSP = {
  defaultSrc: ["'none'"],
  scriptSrc: ["'self'"],
  styleSrc: ["'self'"],
  imgSrc: ["'self'", 'data:'],
  fontSrc: ["'self'"],
  connectSrc: ["'self'"],
  formAction: ["'self'"],
  baseUri: ["'none'"],
  frameAncestors: ["'none'"],
};

/** Node's five minutes are too short for the largest upload. */
const REQUEST_TIMEOUT_MS = 3_600_000;

/** The server's own paths, and anything that is named like a file. */
const NO_PAGE = /^\/(api|health|metrics|assets)(\/|$)|\.\w+$/i;

/** What comes before the controllers: security headers, and the UI's files, which hold no data. */
export function configureHttp(app: NestExpressApplication, ui: string = packagePath('dist/web')): void {
  const { access } = app.get<symbol, Settings>(SETTINGS);
  app.getHttpServer().requestTimeout = REQUEST_TIMEOUT_MS;
  app.set('trust proxy', access.trustedProxies);
  app.disable('etag');
  app.use(
    helmet({
      contentSecurityPolicy: { useDefaults: false, directives: CSP },
      strictTransportSecurity: { includeSubDomains: false },
      xFrameOptions: { action: 'deny' },
    }),
  );
  // Vite puts a hash of the content into these names.
  app.useStaticAssets(`${ui}/assets`, {
    prefix: '/assets',
    index: false,
    redirect: false,
    immutable: true,
    maxAge: '1y',
  });
  app.use((_: Request, response: Response, next: NextFunction) => {
    response.setHeader('Cache-Control', 'no-store');
    next();
  });
  app.useStaticAssets(ui, { index: false, redirect: false });
  app.use((request: Request, response: Response, next: NextFunction) => {
    const isPage = ['GET', 'HEAD'].includes(request.method) && !NO_PAGE.test(request.path);
    if (isPage && existsSync(`${ui}/index.html`)) response.sendFile('index.html', { root: ui });
    // Readiness must not wait in line behind the requests.
    else if (request.path === routes.getReadiness.path) next();
    else asRequest(next);
  });
}
