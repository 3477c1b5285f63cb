import type { Problem } from 'ibanwerk/files';
import { ERRORS, type Problem as ApiProblem, type ErrorCode } from '../contract/index.js';
import type { WordedProblem } from './problems/explain.js';

/** An expected failure of a person's action. Nothing was changed. */
export interface Refusal {
  readonly refusal: 'not-found' | 'already-settled' | 'wrong-state' | 'four-eyes' | 'input-refused';
  readonly message: string;
  /** The message in German, as whole sentences, with the next step if there is one. */
  readonly de: string;
  readonly problems?: readonly Problem[];
}

export type ActionResult<Result = object> =
  ({ readonly ok: true } & Result) | ({ readonly ok: false } & Refusal);

export function refuse(
  refusal: Refusal['refusal'],
  message: string,
  de: string,
): { readonly ok: false } & Refusal {
  return { ok: false, refusal, message, de };
}

/**
 * A detail needs its German: whole sentences, with the next step if there is one. Where `de` is undefined, the API
 * gives the next step of the error's code, and the UI puts the detail behind a fold. Problems bring their own German.
 */
type Detail =
  | { readonly detail?: undefined; readonly de?: undefined }
  | { readonly detail: string; readonly de: string | undefined }
  | { readonly detail: string; readonly de?: undefined; readonly problems: object };

/** What an error of the API says beyond the message of its code. */
export type Particulars = Detail & {
  readonly problems?: readonly (ApiProblem & WordedProblem)[];
  readonly retryAfterSeconds?: number;
};

/** A refusal that is thrown, so that it rolls the transaction back. The API answers it with the error of this code. */
export class RefusalError extends Error {
  override readonly name: string = 'RefusalError';

  constructor(
    readonly code: ErrorCode,
    readonly particulars: Particulars = {},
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
