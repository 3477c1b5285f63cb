import {
  Inject,
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import type { Request, Response } from 'express';
import { problem } from 'ibanwerk/files';
import { mergeMap, type Observable } from 'rxjs';
import type { z } from 'zod';
import { successStatus, type Route } from '../../contract/index.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { Database } from '../database/database.js';
import { found } from '../refusal.js';
import { ApiError } from './api-error.js';
import type { Caller } from './caller.js';
import { sendDownload, type Download } from './download.js';
import { routeOf } from './endpoint.js';
import { limitCall, requireConfigured } from './limited-call.js';
import { fileBody, jsonBody } from './request-body.js';

const MAX_PROBLEMS = 100;

/** Holds requests and replies to the contract. It runs after the guard: a stranger's body is never read. */
@Injectable()
export class ContractInterceptor implements NestInterceptor {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<void>> {
    const route = found(routeOf(context));
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    // A misspelt filter is refused. If it were ignored, the list would look filtered.
    const query = route.query?.strict();
    const parts = {
      params: route.params && found(route.params.safeParse(request.params).data),
      query: query && validated(query, request.query),
      headers: route.headers && validated(route.headers, request.headers),
      body: await this.body(route, request),
    };
    const caller = response.locals.caller as Caller | undefined;
    const limited = await limitCall(this.database.manager, route, parts, caller?.scope ?? null);
    if (caller?.scope) requireConfigured(route, parts, this.settings.reporters);
    response.locals.call = { ...limited, caller, request, response };
    return next.handle().pipe(mergeMap((reply) => send(route, reply, response)));
  }

  private async body({ body }: Route, request: Request): Promise<unknown> {
    if (body === 'file') return fileBody(request, this.settings.limits.inputBytes);
    return body && validated(body, await jsonBody(request));
  }
}

function validated(schema: z.ZodType, value: unknown): unknown {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const problems = result.error.issues
    .slice(0, MAX_PROBLEMS)
    .map(({ code, message, path }) =>
      problem('error', code.replaceAll('_', '-'), message, { field: path.join('.') || null }),
    );
  throw new ApiError('invalid-request', { problems });
}

async function send(route: Route, reply: unknown, response: Response): Promise<void> {
  response.status(successStatus(route));
  if (route.response === 'file') await sendDownload(response, reply as Download);
  else if (route.response === 'redirect') response.location(reply as string).end();
  else if (route.response === 'none') response.end();
  // Parsing drops whatever the contract does not name, so a column cannot leak by accident.
  else response.json(route.response.parse(reply));
}
