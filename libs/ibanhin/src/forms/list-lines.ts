// The lines of a CSV list, as they go back to the customer.
import type { Charset } from 'ibanwerk/files';
import { quote } from './csv.js';

/** Phone numbers, amounts, dashes, and digits that `="..."` keeps as text: none can call a function or read a cell. */
const HARMLESS = /^ *([+-][-\d ./(),]*(€|EUR|%)?|="[\w ./-]*") *$/;

export const isFormula = (cell: string): boolean => /^ *[=+\-@]|^[\t\r]/.test(cell) && !HARMLESS.test(cell);

/** A spreadsheet that splits the line at another delimiter would find a formula here. */
const hidesFormula = (cell: string): boolean => /[;,|\t] *=/.test(cell);

/** Cells as one line. An apostrophe keeps a spreadsheet from running a formula. */
export function listLine(cells: readonly string[], delimiter: string): string {
  const texts = cells.map((cell) => (isFormula(cell) ? `'${cell}` : cell));
  return texts.map((text) => (/[";,|\t\r\n]/.test(text) ? quote(text) : text)).join(delimiter);
}

/** A row as it was sent, unless it holds a formula, or its `text` is not known. */
export function returnedLine(cells: readonly string[], text: string | undefined, delimiter: string): string {
  const isSafe = text !== undefined && !cells.some((cell) => isFormula(cell) || hidesFormula(cell));
  return isSafe ? text : listLine(cells, delimiter);
}

/** The same, filled up to `width` cells. */
export const filledLine = (
  cells: readonly string[],
  text: string | undefined,
  delimiter: string,
  width: number,
): string =>
  returnedLine(cells, text, delimiter) + delimiter.repeat(Math.max(0, width - Math.max(1, cells.length)));

/** A list is read and written as bytes in its own character set. Only UTF-16 is recoded, to UTF-8. */
export const byteCharset = (charset: Charset): Charset => (charset.startsWith('utf-') ? 'utf-8' : charset);
