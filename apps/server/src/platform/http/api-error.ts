import { ERRORS, type ErrorCode, type ProblemDetails, type Translated } from '../../contract/index.js';
import { explainProblem } from '../problems/explain.js';
import { ERROR_STEPS } from '../problems/request-problems.js';
import type { Particulars } from '../refusal.js';

/** Ends a request with one of the contract's errors. */
export class ApiError extends Error {
  override readonly name: string = 'ApiError';

  constructor(
    readonly code: ErrorCode,
    readonly particulars: Particulars = {},
  ) {
    super(code);
  }

  get body(): ProblemDetails {
    const { code, particulars } = this;
    const [status, de, en] = ERRORS[code];
    const { detail } = particulars;
    const problems = particulars.problems?.map((one) => (one.explanation ? one : explainProblem(one)));
    const advice = this.advice;
    return {
      type: `urn:ibanwerk:${code}`,
      title: en,
      status,
      detail,
      code,
      message: { de, en },
      advice,
      problems,
    };
  }

  private get advice(): Translated | undefined {
    const { detail, de, problems = [] } = this.particulars;
    // Each problem has a cause and a next step of its own.
    if (problems.length > 0) return undefined;
    return detail && de ? { de, en: detail } : (ERROR_STEPS[this.code] ?? undefined);
  }
}
