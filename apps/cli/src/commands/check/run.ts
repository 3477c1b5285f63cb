import {
  Converter,
  STATUS,
  directoryWarnings,
  editionOf,
  isValidIban,
  normalizeIban,
  type Explanation,
} from 'ibanwerk/accounts';
import { UsageError } from 'ibanwerk/files';
import { givenSettings } from '../../options/answer-flags.js';
import { chooseDirectory } from '../../options/blz-file.js';
import { Exit, print, printJson } from '../../terminal/output.js';
import { formatExplanation } from './explanation.js';

export interface Options {
  readonly blzFile?: string;
  readonly config?: string;
  readonly json?: boolean;
}

type Question = { readonly iban: string } | { readonly blz: string; readonly account: string };

export async function check(words: string[], options: Options): Promise<void> {
  const question = parseQuestion(words);
  const directory = await chooseDirectory(options.blzFile, await givenSettings(options));
  const converter = new Converter(directory);
  const result =
    'iban' in question
      ? explainIban(converter, question.iban)
      : converter.explain(question.blz, question.account);

  if (options.json) {
    const { de, en } = STATUS[result.code];
    printJson({
      valid: result.iban !== null,
      ...result,
      meaning: { de, en },
      directory: editionOf(directory),
      warnings: directoryWarnings(directory, new Date()),
    });
  } else {
    print(formatExplanation(result, directory));
  }
  if (result.iban === null) process.exitCode = Exit.attention;
}

/** The German procedure has only code 50 for a well-formed foreign IBAN. It is not invalid for that. */
function explainIban(converter: Converter, iban: string): Explanation {
  const result = converter.explainIban(iban);
  return !iban.startsWith('DE') && isValidIban(iban) ? { ...result, iban } : result;
}

/** The shell splits `DE89 3704 ...` and `370 400 44 532 013 000` into words, so these are joined again. */
function parseQuestion(words: string[]): Question {
  const text = words.join(' ').trim();
  const iban = normalizeIban(text);
  if (/^[A-Z]/.test(iban)) return { iban };
  const spaced = /^((?:\d\s*){7}\d)[\s/]+([^\s/].*)$/.exec(text)?.slice(1);
  const [blz, account] = spaced ?? (words.length === 2 ? words : []);
  if (blz === undefined || account === undefined) {
    throw new UsageError('Give a BLZ of eight digits and an account number, or an IBAN.');
  }
  return { blz, account };
}
