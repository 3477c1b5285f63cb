import { AsyncLocalStorage } from 'node:async_hooks';
import { RefusalError } from '../refusal.js';

/** Of the pool's 24. The other half is kept for jobs, steps and the readiness probe. */
export const MAX_REQUEST_CONNECTIONS = 12;
export const MAX_WAITING_REQUESTS = 250;
export const MAX_WAIT_MS = 30_000;

const current = new AsyncLocalStorage<{ isAdmitted: boolean }>();

/** Counts the connections of `handle`, and of all that it calls, against the requests' share. */
export function asRequest<T>(handle: () => T): T {
  return current.run({ isAdmitted: false }, handle);
}

/**
 * Limits the connections that requests hold at one time, and lets the other requests wait in line. Only a request
 * that has not yet had a connection is turned away. So one that is told of overload has changed nothing.
 */
export class RequestShare {
  private free = MAX_REQUEST_CONNECTIONS;
  private readonly waiting = new Set<() => void>();

  /** Waits until the caller may take a connection. Gives the function to call when it has handed that back. */
  async enter(): Promise<() => void> {
    const request = current.getStore();
    if (!request) return () => undefined;
    if (this.free > 0) this.free--;
    else await this.wait(request.isAdmitted);
    request.isAdmitted = true;
    return () => this.leave();
  }

  private wait(isAdmitted: boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const turnAway = (): void => {
        this.waiting.delete(admit);
        reject(
          new RefusalError('unavailable', {
            detail: 'the service is overloaded; nothing was changed',
            de: 'Der Dienst ist überlastet. Nichts wurde geändert. Bitte später erneut versuchen.',
          }),
        );
      };
      const admit = (): void => {
        clearTimeout(timer);
        resolve();
      };
      if (!isAdmitted && this.waiting.size >= MAX_WAITING_REQUESTS) return turnAway();
      const timer = isAdmitted ? undefined : setTimeout(turnAway, MAX_WAIT_MS).unref();
      this.waiting.add(admit);
    });
  }

  private leave(): void {
    const [next] = this.waiting;
    if (!next) return void this.free++;
    this.waiting.delete(next);
    next();
  }
}
