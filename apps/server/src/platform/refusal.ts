import type { Problem } from 'ibanwerk/files';
import { ERRORS, type Problem as ApiProblem, type ErrorCode } from '../contract/index.js';

/** An expected failure of a person's action. Nothing was changed. */
export interface Refusal {
  readonly refusal: 'not-found' | 'already-settled' | 'wrong-state' | 'four-eyes' | 'input-refused';
  readonly message: string;
  readonly problems?: readonly Problem[];
}

export type ActionResult<Result = object> =
  ({ readonly ok: true } & Result) | ({ readonly ok: false } & Refusal);

export function refuse(refusal: Refusal['refusal'], message: string): { readonly ok: false } & Refusal {
  return { ok: false, refusal, message };
}

/** A refusal that is thrown, so that it rolls the transaction back. The API answers it with the error of this code. */
export class RefusalError extends Error {
  override readonly name: string = 'RefusalError';

  constructor(
    readonly code: ErrorCode,
    readonly particulars: {
      readonly detail?: string;
      readonly problems?: ApiProblem[];
      readonly retryAfterSeconds?: number;
    } = {},
  ) {
    super(particulars.detail ?? ERRORS[code][2]);
  }
}

/** Gives the value, or refuses with `not-found` if there is none. */
export function found<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new RefusalError('not-found');
  return value;
}

/** Whether text from outside can be the id of a row at all. */
export const isRowId = (text: string): boolean => /^[1-9]\d{0,17}$/.test(text);
