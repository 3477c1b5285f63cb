import type { Problem } from 'ibanwerk/files';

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

/** Whether text from outside can be the id of a row at all. */
export const isRowId = (text: string): boolean => /^[1-9]\d{0,17}$/.test(text);
