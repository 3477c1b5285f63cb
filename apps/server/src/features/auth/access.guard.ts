import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import type { Request, Response } from 'express';
import { BACKGROUND_HEADER, CSRF_HEADER } from '../../contract/index.js';
import { ApiError } from '../../platform/http/api-error.js';
import { holdsAny, type Caller } from '../../platform/http/caller.js';
import { routeOf } from '../../platform/http/endpoint.js';
import { sameSecret } from '../../platform/secrets.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Sessions, csrfTokenOf } from './sessions.service.js';
import { Tokens } from './tokens.service.js';

/** Stands before every handler. What the contract does not allow is refused. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly sessions: Sessions,
    private readonly tokens: Tokens,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const route = routeOf(context);
    if (!route)
      throw new ApiError('forbidden', {
        detail: 'this route is not in the contract',
        de: 'Diese Adresse gehört nicht zur API.',
      });
    const request = context.switchToHttp().getRequest<Request>();
    const writes = route.method !== 'GET';
    if (writes && this.isFromOtherSite(request)) throw new ApiError('csrf');
    if (route.roles === 'public') return true;

    const caller = await this.identify(request);
    if (!caller) throw new ApiError('unauthenticated');
    if (!holdsAny(caller, route.roles)) throw new ApiError('forbidden');
    if (caller.scope && route.limited === 'refused') throw new ApiError('all-melder-needed');
    if (caller.sessionSecret === undefined) {
      if (route.sessionOnly) throw new ApiError('session-needed');
    } else if (writes && !sameSecret(request.get(CSRF_HEADER) ?? '', csrfTokenOf(caller.sessionSecret))) {
      throw new ApiError('csrf');
    }
    context.switchToHttp().getResponse<Response>().locals.caller = caller;
    return true;
  }

  private async identify(request: Request): Promise<Caller | undefined> {
    const token = /^Bearer +(.*)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (token !== undefined) return this.tokens.find(token);
    const secret = this.sessions.cookie.read(request);
    const keepAlive = request.get(BACKGROUND_HEADER) === undefined;
    return secret ? this.sessions.find(secret, { keepAlive }) : undefined;
  }

  /** Browsers say where a request comes from, and a page cannot forge that. It also guards the login. */
  private isFromOtherSite(request: Request): boolean {
    const site = request.get('sec-fetch-site');
    if (site !== undefined) return site !== 'same-origin';
    const { origin } = request.headers;
    const ours = [this.settings.access.publicUrl, `${request.protocol}://${request.host}`];
    return origin !== undefined && !ours.includes(origin);
  }
}
