import type { LoggerService } from '@nestjs/common';
import { destination, pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import type { Settings } from '../../settings/settings.js';
import { describeError, maskIdentifiers, stackFrames } from './redaction.js';

/** The fields of a log line. They are flat, so that a whole row or request cannot be logged by accident. */
export type Fields = Readonly<Record<string, string | number | boolean | null | undefined>>;

export class Log {
  private readonly pino: Logger;

  constructor(level: Settings['log']['level'], stream: DestinationStream = standardError()) {
    this.pino = pino(
      { level, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
      stream,
    );
  }

  debug(message: string, fields: Fields = {}): void {
    this.pino.debug(masked(fields), maskIdentifiers(message));
  }

  info(message: string, fields: Fields = {}): void {
    this.pino.info(masked(fields), maskIdentifiers(message));
  }

  warn(message: string, fields: Fields = {}): void {
    this.pino.warn(masked(fields), maskIdentifiers(message));
  }

  error(message: string, error: unknown, fields: Fields = {}): void {
    const cause = { error: describeError(error), stack: stackFrames(error) };
    this.pino.error({ ...masked(fields), ...cause }, maskIdentifiers(message));
  }

  /** Nest hands over whole errors, and their stacks as further arguments, which are left out. */
  forNest(): LoggerService {
    const text = (message: unknown): string =>
      typeof message === 'string' ? message : describeError(message);
    return {
      log: (message) => this.debug(text(message)),
      warn: (message) => this.warn(text(message)),
      error: (cause) => this.error('unhandled error', typeof cause === 'string' ? new Error(cause) : cause),
    };
  }
}

function masked(fields: Fields): Fields {
  const entries = Object.entries(fields);
  return Object.fromEntries(
    entries.map(([key, value]) => [key, typeof value === 'string' ? maskIdentifiers(value) : value]),
  );
}

/** A log on a full disk must neither end the service nor pile up in memory. */
function standardError(): DestinationStream {
  return destination({ fd: 2, sync: true, maxLength: 1024 * 1024 }).on('error', () => undefined);
}
