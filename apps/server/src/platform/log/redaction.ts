import { InputError, UsageError, errorCode } from 'ibanwerk/files';
import pg from 'pg';
import { QueryFailedError, TypeORMError } from 'typeorm';

const IBAN = /(?<![\w-])[A-Z]{2}\d{2}(?: ?[A-Z\d]{4}){2,7}(?: ?[A-Z\d]{1,3})?(?![\w-])/g;
const IDNR = /(?<![A-Za-z\d])\d{11}(?![A-Za-z\d])/g;
const QUOTED = /"[^"]*"|'[^']*'|„[^“]*“|“[^”]*”/g;

/** Masks IBANs and IdNrs, in case one reaches the log or the audit trail by mistake. */
export function maskIdentifiers(text: string): string {
  return text.replace(IBAN, '[IBAN]').replace(IDNR, '[IdNr]');
}

/** The SQLSTATE classes whose messages name objects and conditions, never values (PostgreSQL, appendix A). */
const WITHOUT_VALUES = /^(08|23|25|28|3D|40|42|53|55|57|58)/;

/** What went wrong, without the parameters, rows and file names that errors like to carry. */
export function describeError(error: unknown): string {
  if (error instanceof QueryFailedError) return describeError(error.driverError);
  if (error instanceof AggregateError && error.errors.length > 0) return describeError(error.errors[0]);
  if (error instanceof pg.DatabaseError) {
    const code = error.code ?? '';
    return `PostgreSQL ${code}: ${WITHOUT_VALUES.test(code) ? error.message : `in ${error.routine}`}`;
  }
  if (error instanceof InputError) return `a file was refused (${error.problem.code})`;
  if (error instanceof UsageError) return maskIdentifiers(error.message);
  // These quote their input in ways that cannot be told from the rest.
  if (error instanceof TypeORMError || error instanceof SyntaxError) return error.name;
  if (!(error instanceof Error)) return `a thrown ${typeof error}`;
  if ('path' in error && errorCode(error)) return error.message.replace(/ '.*/s, '');
  return maskIdentifiers(error.message.replace(QUOTED, '[…]'));
}

/** Where it went wrong: the stack without the message at its head. */
export function stackFrames(error: unknown): string[] {
  if (!(error instanceof Error) || !error.stack) return [];
  const lines = error.stack.replace(error.message, '').split('\n');
  return lines.filter((line) => /^ {4}at .*:\d+\)?$/.test(line)).map((line) => line.trim());
}
