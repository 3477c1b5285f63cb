import { UsageError, errorCode } from 'ibanwerk/files';
import { describeError } from '../log/redaction.js';

const INSUFFICIENT_PRIVILEGE = '42501';

/** For `catch`: turns PostgreSQL's "permission denied" into advice, and passes on any other error. */
export function explainDenial(advice: string): (error: unknown) => never {
  return (error) => {
    if (errorCode(error) !== INSUFFICIENT_PRIVILEGE) throw error;
    throw new UsageError(`${advice} (${describeError(error)}).`);
  };
}
