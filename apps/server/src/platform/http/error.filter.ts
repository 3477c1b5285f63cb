import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { Request, Response } from 'express';
import { InputError, UsageError, errorCode, errorMessage } from 'ibanwerk/files';
import { Log } from '../log/log.js';
import { problemOf } from '../problems/explain.js';
import { RefusalError } from '../refusal.js';
import { ApiError } from './api-error.js';

const CLIENT_LEFT = ['ERR_STREAM_PREMATURE_CLOSE', 'ECONNRESET'];

/** A full disk, or a database that is down or out of reach (SQLSTATE classes 08, 53 and 57). */
const OUTAGE = /^(ENOSPC|ECONNREFUSED|ECONNRESET|ETIMEDOUT|EPIPE|08...|53...|57...)$/;

/** pg gives these no code: a connection that broke, or none in time. */
const NO_CONNECTION = /^(Connection terminated|timeout exceeded when trying to connect)/;
const RETRY_AFTER_SECONDS = 10;

/** Answers every failure with problem+json. Of an unexpected one, the client learns nothing. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(cause: unknown, host: ArgumentsHost): void {
    const request = host.switchToHttp().getRequest<Request>();
    const response = host.switchToHttp().getResponse<Response>();
    if (request.socket.destroyed && CLIENT_LEFT.includes(errorCode(cause) ?? '')) return;

    const { body, particulars } = expected(cause) ?? this.unexpected(cause, request);
    if (response.headersSent) return void response.destroy();
    if (body.status === 401) response.setHeader('WWW-Authenticate', 'Bearer');
    const retryAfter = particulars.retryAfterSeconds ?? (body.status === 503 && RETRY_AFTER_SECONDS);
    if (retryAfter) response.setHeader('Retry-After', retryAfter);
    // What is left of the body is read and dropped: a client that is still sending would miss the answer.
    request.resume();
    response.status(body.status).type('application/problem+json').json(body);
  }

  private unexpected(cause: unknown, request: Request): ApiError {
    // The route's pattern: the URL itself could hold anything.
    const route = (request.route as { path?: string } | undefined)?.path;
    this.log.error('a request failed', cause, { method: request.method, route });
    const isOutage = OUTAGE.test(errorCode(cause) ?? '') || NO_CONNECTION.test(errorMessage(cause));
    return new ApiError(isOutage ? 'unavailable' : 'internal');
  }
}

function expected(cause: unknown): ApiError | undefined {
  if (cause instanceof ApiError) return cause;
  if (cause instanceof RefusalError) return new ApiError(cause.code, cause.particulars);
  if (cause instanceof UsageError)
    return new ApiError('invalid-request', { detail: cause.message, de: cause.de });
  if (cause instanceof InputError) {
    const code = cause.problem.code === 'limit' ? 'too-large' : 'input-refused';
    return new ApiError(code, { detail: cause.message, problems: [problemOf(cause)] });
  }
  if (cause instanceof HttpException && cause.getStatus() < 500) {
    return new ApiError(cause.getStatus() === 404 ? 'not-found' : 'invalid-request');
  }
  return undefined;
}
