import type { CauseCount } from '../api/contract.js';
import { number } from '../i18n/format.js';
import { say } from '../i18n/texts.js';
import type { Options } from '../ui/fields.js';

const LONGEST = 70;

/** Causes as a filter's choices. A browser does not wrap an option, so long ones are cut. */
export function causeOptions(causes: readonly CauseCount[] = []): Options {
  return causes.map(({ code, cause, count }) => {
    const words = say(cause).replace(/\.$/, '');
    const short = words.length > LONGEST ? `${words.slice(0, LONGEST)}…` : words;
    return [code, `${/^\d+$/.test(code) ? `${code} ` : ''}${short} (${number(count)})`] as const;
  });
}
