// Turns the workbook on standard input, whose format is the first argument, into xlsx. See other-formats.ts.
import { buffer } from 'node:stream/consumers';
import XLSX from '@e965/xlsx';
import { errorMessage } from '../problem.js';

export type Outcome = { xlsx: Uint8Array } | { password: true } | { otherKind: string } | { damaged: string };

function convert(format: string, bytes: Buffer): Outcome {
  try {
    const options = { dense: true, cellNF: true, cellFormula: false, raw: true };
    const book =
      format === 'html'
        ? XLSX.read(bytes.toString(), { ...options, type: 'string' })
        : XLSX.read(bytes, options);
    return { xlsx: XLSX.write(book, { type: 'buffer', bookType: 'xlsx', compression: true }) as Buffer };
  } catch (error) {
    const message = errorMessage(error);
    return /password|encrypt/i.test(message) ? { password: true } : { damaged: message };
  }
}

process.send?.(convert(process.argv[2] ?? '', await buffer(process.stdin)));
