import { InputError } from '../problem.js';

/**
 * A file is refused for what it is, and not for damage. A zip archive or an Office file has the code `bad-xlsx`
 * or `bad-zip` either way. Programs rely on those codes, so `reason` tells the cases apart.
 */
export class FormatError extends InputError {
  constructor(
    file: string,
    code: string,
    message: string,
    readonly reason: 'wrong-format' | 'password',
  ) {
    super(file, code, message);
  }
}

export function wrongFormat(file: string, kind: string, code: string = 'wrong-format'): FormatError {
  const message = `this is ${kind}, which is not read; send the table by itself, as xlsx or CSV`;
  return new FormatError(file, code, message, 'wrong-format');
}

export function passwordProtected(file: string): FormatError {
  return new FormatError(file, 'bad-xlsx', 'the workbook has a password; save it without one', 'password');
}
