import { ERRORS, type ErrorCode, type Problem, type ProblemDetails } from '../../contract/index.js';

interface Particulars {
  readonly detail?: string;
  readonly problems?: Problem[];
  readonly retryAfterSeconds?: number;
}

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
    const { detail, problems } = particulars;
    return { type: `urn:ibanwerk:${code}`, title: en, status, detail, code, message: { de, en }, problems };
  }
}
