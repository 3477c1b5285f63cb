// The sandbox is there to find faults in the checks that reports pass before sending, so it shares no code with them.
import { countrySpecs, isValidBIC } from 'ibantools';
import type { Environment } from 'ibanwerk/elma';
import type { Participant, Person } from './behaviour.js';
import type { Ledger } from './ledger.js';
import type { Message, Report, Storno } from './request.js';

export interface Context {
  readonly melder: Participant;
  readonly environment: Environment;
  readonly receivedAt: number;
  /** The day of `receivedAt` in Germany, as YYYY-MM-DD. */
  readonly today: string;
  readonly people: ReadonlyMap<string, Person>;
  readonly listedPeopleOnly: boolean;
  readonly ledger: Ledger;
}

type Check<M> = readonly [code: string, fails: (message: M, context: Context) => boolean];

const OLDEST = 42 * 86_400_000;
const LEERMELDUNGSGRUENDE = ['AUFHE', 'IBMN'];
const UNKNOWN_DATE = '0000-00-00';

function isIdNr(idNr: string, environment: Environment): boolean {
  if (idNr.startsWith('0') && environment !== 'TEST') return false;
  const counts = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  let carry = 10;
  for (let at = 0; at < 10; at++) {
    const digit = Number(idNr[at]);
    counts[digit] = (counts[digit] ?? 0) + 1;
    carry = (((carry + digit) % 10 || 10) * 2) % 11;
  }
  const [repeats, another] = counts.filter((count) => count > 1);
  const hasStructure = (repeats === 2 || repeats === 3) && !another && !/(\d)\1\1./.test(idNr);
  // ISO 7064, MOD 11,10
  return hasStructure && (carry + Number(idNr[10])) % 10 === 1;
}

const earliestDay = (birthDate: string): string => birthDate.replaceAll('-00', '-01');

function isBirthDate(birthDate: string, today: string): boolean {
  if (birthDate === UNKNOWN_DATE) return true;
  const day = earliestDay(birthDate);
  return day <= today && new Date(day).getUTCDate() === Number(day.slice(8));
}

function isPerson({ idNr, birthDate }: Report, context: Context): boolean {
  if (!isIdNr(idNr, context.environment) || !isBirthDate(birthDate, context.today)) return false;
  const person = context.people.get(idNr);
  return person ? person.birthDate === birthDate : !context.listedPeopleOnly;
}

/** A bank reports adults, a Familienkasse minors. Born on 29 February, one comes of age on 1 March. */
function isOwnPerson({ birthDate }: Report, { melder, today }: Context): boolean {
  if (birthDate === UNKNOWN_DATE) return true;
  const isAdult = `${Number(birthDate.slice(0, 4)) + 18}${earliestDay(birthDate).slice(4)}` <= today;
  return isAdult === (melder.kind === 'bank');
}

function isAccount(iban: string, bic: string | undefined): boolean {
  const country = iban.slice(0, 2);
  if (bic === undefined ? country !== 'DE' : !isValidBIC(bic)) return false;
  if (iban.length !== countrySpecs[country]?.chars) return false;
  if (!(country === 'DE' ? /^DE\d+$/ : /^..\d\d/).test(iban) || /^..(00|01|99)/.test(iban)) return false;
  let rest = 0;
  for (let at = 0; at < iban.length; at++) {
    // The schema lets only digits and capitals through. The first four count last, and A is 10.
    const code = iban.charCodeAt((at + 4) % iban.length);
    const value = code < 65 ? code - 48 : code - 55;
    rest = (rest * (value > 9 ? 100 : 10) + value) % 97;
  }
  return rest === 1;
}

const isKnown = ({ uuid }: Message, { ledger }: Context): boolean => ledger.stateOf(uuid) !== 'unknown';
const isTooOld = ({ createdAt }: Message, { receivedAt }: Context): boolean =>
  !(receivedAt - createdAt <= OLDEST);
const isAhead = ({ createdAt }: Message, { receivedAt }: Context): boolean => createdAt > receivedAt;

/** Table 13 of the handbook. Which code a record with two faults draws is not stated: here, the first. */
const REPORT_CHECKS: readonly Check<Report>[] = [
  ['15', isKnown],
  ['10', isAhead],
  ['04', isTooOld],
  ['01', (report, context) => !isPerson(report, context)],
  ['07', ({ iban }, { melder }) => iban === undefined && melder.kind !== 'familienkasse'],
  ['05', (report, context) => !isOwnPerson(report, context)],
  ['06', ({ ausnahmebegruendung }) => ausnahmebegruendung !== undefined],
  ['08', ({ leermeldungsgrund: reason }) => reason !== undefined && !LEERMELDUNGSGRUENDE.includes(reason)],
  ['02', ({ iban, bic }) => iban !== undefined && !isAccount(iban, bic)],
  [
    '03',
    ({ idNr, iban }, { people }) => iban !== undefined && people.get(idNr)?.ibans?.includes(iban) === false,
  ],
  ['11', ({ idNr, createdAt }, { ledger }) => ledger.newestFor(idNr) > createdAt],
];

const STORNO_CHECKS: readonly Check<Storno>[] = [
  ['25', isKnown],
  ['24', isAhead],
  ['23', isTooOld],
  ['21', ({ refUuid }, { ledger, melder }) => ledger.melderOf(refUuid) !== melder.zulassungsnummer],
  ['22', ({ refUuid }, { ledger }) => ledger.stateOf(refUuid) === 'cancelled'],
];

export function returnCode(message: Message, context: Context): string {
  if (message.kind === 'storno')
    return STORNO_CHECKS.find(([, fails]) => fails(message, context))?.[0] ?? '20';
  return REPORT_CHECKS.find(([, fails]) => fails(message, context))?.[0] ?? '00';
}
