// Joins two libs that may not know each other. The command line uses it too, so it must stay free of Nest.
import { HEAD_BYTES, isPlainText, readHead, type Output, type Problem, type Source } from 'ibanwerk/files';
import type { ConversionResult, ConvertOptions, FoundAccount } from 'ibanwerk/ibanhin';
import { convertAccounts, convertFile, isRecordFile } from 'ibanwerk/ibanhin';
import type { GermanAccount } from 'ibanwerk/payments';

/** Field 3 of the record. */
const REFERENCE_LENGTH = 30;

/** Answers IBANHIN, an account list, or a payment file that holds German accounts. */
export async function convertAnyFile(
  file: Source,
  output: Output,
  options: ConvertOptions,
): Promise<ConversionResult> {
  const { limits } = options;
  if (await isRecordFile(file, limits)) return convertFile(file, output, options);

  const { germanAccounts, openPaymentFile, recognisePaymentFile, refuseUnreadFormat } =
    await import('ibanwerk/payments');
  if (!(await recognisePaymentFile(file, limits))) {
    // MT940 and its like are text, which the reader of lists would only find to lack a header.
    if (isPlainText(await readHead(file, HEAD_BYTES))) await refuseUnreadFormat(file, limits);
    return convertFile(file, output, options);
  }
  async function* accountsIn(source: Source, remark: (found: Problem) => void): AsyncGenerator<FoundAccount> {
    // A flaw in an amount or a text key is worth knowing, but no account is the worse for it.
    const warn = (found: Problem): void =>
      remark(found.severity === 'error' ? { ...found, severity: 'warning' } : found);
    for await (const accounts of germanAccounts(await openPaymentFile(source, limits), warn)) {
      for (const account of accounts) yield { ...account, reference: referenceOf(account) };
    }
  }
  return convertAccounts(file, accountsIn, output, options);
}

/** The payment's own reference goes back whole. A name only stands in for one, and is cut to fit. */
function referenceOf({ reference, name, line }: GermanAccount): string {
  return (
    reference || [...name.replace(/\s+/g, ' ')].slice(0, REFERENCE_LENGTH).join('').trim() || `Satz ${line}`
  );
}
