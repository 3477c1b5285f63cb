// The Bundesbank's check-digit methods (Prüfzifferberechnungsmethoden), as of August 2025. 12 is not assigned.
// docs/reference/accounts.md lists the choices made where its text leaves room.
import {
  NONE,
  anyOf,
  cases,
  check,
  crossed,
  digitIn,
  invalid,
  lastDigit,
  lengthIn,
  luhn,
  luhnAfter,
  mod10,
  mod11,
  mod11Strict,
  mod11With,
  mod7,
  mod9,
  numberIn,
  orRepeat,
  orShifted,
  partIn,
  plus,
  reduced,
  remainder11,
  shifted,
  unchecked,
  verdictOf,
  weighted,
  when,
  type Method,
} from './blocks.js';
import { digitalRoot, eser8, eser9, fromFirstDigit, mod11LessOne, transformed, walk } from './special.js';

/** Another method, with all its exceptions. Looked up at first use, since some refer to later ones. */
function as(number: string): Method {
  let method: Method | undefined;
  return (account) => (method ??= METHODS[number] ?? invalid)(account);
}

const falling5 = weighted(5, [6, 5, 4, 3, 2]);
const falling6 = weighted(4, [7, 6, 5, 4, 3, 2]);
const falling7 = weighted(3, [8, 7, 6, 5, 4, 3, 2]);
const falling8 = weighted(2, [9, 8, 7, 6, 5, 4, 3, 2]);
const falling9 = weighted(1, [10, 9, 8, 7, 6, 5, 4, 3, 2]);
const twoToSeven = weighted(1, [4, 3, 2, 7, 6, 5, 4, 3, 2]);
const firstSix = weighted(1, [7, 6, 5, 4, 3, 2]);
const firstFive = weighted(1, [6, 5, 4, 3, 2]);
const oddLuhn = crossed(1, [1, 2, 1, 2, 1, 2, 1, 2, 1]);
const b9Long = reduced(3, [1, 2, 3, 1, 2, 3, 1]);
const b9Short = weighted(4, [6, 5, 4, 3, 2, 1]);
const lastFiveA = weighted(6, [5, 4, 3, 2, 1]);
const lastFiveB = weighted(6, [5, 4, 3, 4, 5]);

const seven5 = check(10, mod7, falling5);
const seven6 = check(10, mod7, falling6);
const luhn5 = check(10, mod10, luhn(5, 9));
const luhn5Mod7 = check(10, mod7, luhn(5, 9));
const plain5 = check(10, mod10, weighted(5, [2, 1, 2, 1, 2]));
const withSubAccount = check(8, mod10, crossed(1, [2, 1, 2, 1, 2, 1, 2, 0, 1, 2]));
const base26 = check(8, mod11, weighted(1, [2, 7, 6, 5, 4, 3, 2]));
const base50 = check(7, mod11, firstSix);

/** Methods 13, 63 and 76 without their second try. IBAN rules 0005 and 0020 use these too. */
export const base13: Method = check(8, mod10, luhn(2, 7));
export const base63: Method = when(digitIn(1, 0), base13, invalid);
export const base76: Method = when(
  digitIn(1, 0, 4, [6, 9]),
  check(8, remainder11(NONE), weighted(2, [7, 6, 5, 4, 3, 2])),
  invalid,
);

/** A bank's ledger accounts (Sachkonten) have tests of their own. */
const ledger7 = check(10, mod11, falling7);
const ledgerOr = (...variants: Method[]): Method =>
  when(digitIn(3, 9), anyOf(ledger7, as('10')), anyOf(...variants));
const has99 = partIn(3, 4, 99);

/** Method C6: by the first digit. */
const C6_CONSTANTS = '4451970 4451981 4451992 4451993 4344992 4344990 4344991 5499570 4451994 5499579'.split(
  ' ',
);

// prettier-ignore
const METHODS: Readonly<Record<string, Method>> = {
  '00': check(10, mod10, luhn(1, 9)),
  '01': check(10, mod10, weighted(1, [1, 7, 3, 1, 7, 3, 1, 7, 3])),
  '02': check(10, mod11Strict, weighted(1, [2, 9, 8, 7, 6, 5, 4, 3, 2])),
  '03': check(10, mod10, weighted(1, [2, 1, 2, 1, 2, 1, 2, 1, 2])),
  '04': check(10, mod11Strict, twoToSeven),
  '05': check(10, mod10, weighted(1, [1, 3, 7, 1, 3, 7, 1, 3, 7])),
  '06': check(10, mod11, twoToSeven),
  '07': check(10, mod11Strict, falling9),
  '08': when(numberIn([1, 59_999]), unchecked, as('00')),
  '09': unchecked,
  '10': check(10, mod11, falling9),
  '11': check(10, mod11With(9, 0), falling9),
  '13': orShifted(2, base13),
  '14': check(10, mod11Strict, falling6),
  '15': check(10, mod11, weighted(6, [5, 4, 3, 2])),
  '16': check(10, orRepeat(mod11Strict, 9), twoToSeven),
  '17': check(8, mod11LessOne, luhn(2, 7)),
  '18': check(10, mod10, weighted(1, [3, 1, 7, 9, 3, 1, 7, 9, 3])),
  '19': check(10, mod11, weighted(1, [1, 9, 8, 7, 6, 5, 4, 3, 2])),
  '20': check(10, mod11, weighted(1, [3, 9, 8, 7, 6, 5, 4, 3, 2])),
  '21': check(10, digitalRoot, luhn(1, 9)),
  '22': check(10, mod10, weighted(1, [3, 1, 3, 1, 3, 1, 3, 1, 3])),
  '23': check(7, orRepeat(mod11Strict, 6), firstSix),
  '24': check(10, lastDigit, fromFirstDigit),
  '25': when(digitIn(2, 8, 9), check(10, mod11, falling8), check(10, mod11Strict, falling8)),
  '26': when(lengthIn([1, 8]), shifted(2, base26), base26),
  '27': when(lengthIn(10), as('29'), as('00')),
  '28': check(8, mod11, weighted(1, [8, 7, 6, 5, 4, 3, 2])),
  '29': check(10, mod10, transformed),
  '30': check(10, mod10, weighted(1, [2, 0, 0, 0, 0, 1, 2, 1, 2])),
  '31': check(10, remainder11(NONE), weighted(1, [1, 2, 3, 4, 5, 6, 7, 8, 9])),
  '32': check(10, mod11, falling6),
  '33': check(10, mod11, falling5),
  '34': check(8, mod11, weighted(1, [7, 9, 10, 5, 8, 4, 2])),
  '35': check(10, orRepeat(remainder11(NONE), 9), falling9),
  '36': check(10, mod11, weighted(6, [5, 8, 4, 2])),
  '37': check(10, mod11, weighted(5, [10, 5, 8, 4, 2])),
  '38': check(10, mod11, weighted(4, [9, 10, 5, 8, 4, 2])),
  '39': check(10, mod11, weighted(3, [7, 9, 10, 5, 8, 4, 2])),
  '40': check(10, mod11, weighted(1, [6, 3, 7, 9, 10, 5, 8, 4, 2])),
  '41': when(digitIn(4, 9), as('72'), as('00')),
  '42': check(10, mod11, falling8),
  '43': check(10, mod10, weighted(1, [9, 8, 7, 6, 5, 4, 3, 2, 1])),
  '44': as('37'),
  '45': cases([[partIn(1, 2, [0, 9], 48), unchecked], [digitIn(5, 1), unchecked]], as('00')),
  '46': check(8, mod11, weighted(3, [6, 5, 4, 3, 2])),
  '47': check(9, mod11, weighted(4, [6, 5, 4, 3, 2])),
  '48': check(9, mod11, weighted(3, [7, 6, 5, 4, 3, 2])),
  '49': anyOf(as('00'), as('01')),
  '50': orShifted(3, base50),
  '51': ledgerOr(as('32'), as('33'), as('72'), seven5),
  '52': cases([[digitIn(1, 9), as('20')], [lengthIn(8), eser8]], invalid),
  '53': cases([[digitIn(1, 9), as('20')], [lengthIn(9), eser9]], invalid),
  '54': when(partIn(1, 2, 49), check(10, mod11With(NONE, NONE), weighted(3, [2, 7, 6, 5, 4, 3, 2])), invalid),
  '55': check(10, mod11, weighted(1, [8, 7, 8, 7, 6, 5, 4, 3, 2])),
  '56': when(digitIn(1, 9), check(10, mod11With(7, 8), twoToSeven), check(10, mod11With(NONE, NONE), twoToSeven)),
  '57': cases([
    [numberIn(185_125_434), unchecked],
    [partIn(1, 6, 777_777, 888_888), unchecked],
    [partIn(1, 2, 0), invalid],
    [partIn(1, 2, [1, 31]), when(partIn(3, 4, [1, 12]), when(digitIn(7, [0, 4]), unchecked, invalid), invalid)],
    [partIn(1, 2, 40, 50, 91, 99), unchecked],
    [partIn(1, 2, 51, 55, 61, [64, 66], 70, [73, 82], 88, 94, 95), as('94')],
  ], check(3, mod10, crossed(1, [1, 2, 0, 1, 2, 1, 2, 1, 2, 1]))),
  '58': when(lengthIn([1, 5]), invalid, check(10, mod11Strict, falling5)),
  '59': when(lengthIn([1, 8]), unchecked, as('00')),
  '60': check(10, mod10, luhn(3, 9)),
  '61': when(digitIn(9, 8), withSubAccount, as('67')),
  '62': check(8, mod10, luhn(3, 7)),
  '63': orShifted(2, base63),
  '64': check(7, mod11, weighted(1, [9, 10, 5, 8, 4, 2])),
  '65': when(digitIn(9, 9), withSubAccount, as('67')),
  '66': cases([
    [digitIn(2, 9), unchecked],
    [digitIn(1, 0), check(10, mod11With(0, 1), weighted(2, [7, 0, 0, 6, 5, 4, 3, 2]))],
  ], invalid),
  '67': check(8, mod10, luhn(1, 7)),
  '68': cases([
    [lengthIn([1, 5]), invalid],
    [lengthIn(10), when(digitIn(4, 9), as('72'), invalid)],
    [numberIn([400_000_000, 499_999_999]), unchecked],
  ], anyOf(as('00'), check(10, mod10, crossed(2, [1, 0, 0, 2, 1, 2, 1, 2])))),
  '69': cases([[partIn(1, 2, 93), unchecked], [partIn(1, 2, 97), as('29')]], anyOf(as('28'), as('29'))),
  '70': when(partIn(4, 5, [50, 59], 69), as('32'), as('06')),
  '71': check(10, mod11With(1, 0), weighted(2, [6, 5, 4, 3, 2, 1])),
  '72': check(10, mod10, luhn(4, 9)),
  '73': ledgerOr(as('72'), luhn5, luhn5Mod7),
  '74': cases([
    [lengthIn(1), invalid],
    [lengthIn(6), anyOf(as('00'), check(10, mod10, plus(luhn(1, 9), 5)), as('04'))],
  ], anyOf(as('00'), as('04'))),
  '75': cases([
    [lengthIn(6, 7), luhn5],
    [lengthIn(9), when(digitIn(2, 9), as('62'), check(7, mod10, luhn(2, 6)))],
  ], invalid),
  '76': orShifted(2, base76),
  '77': (account) => verdictOf(lastFiveA(account) % 11 === 0 || lastFiveB(account) % 11 === 0),
  '78': when(lengthIn(8), unchecked, as('00')),
  '79': cases([[digitIn(1, 0), invalid], [digitIn(1, 1, 2, 9), check(9, mod10, luhn(1, 8))]], as('00')),
  '80': ledgerOr(luhn5, luhn5Mod7),
  '81': ledgerOr(as('32')),
  '82': when(has99, as('10'), as('33')),
  '83': when(has99, ledger7, anyOf(as('32'), as('33'), seven5)),
  '84': ledgerOr(as('33'), seven5, plain5),
  '85': when(has99, check(10, mod11Strict, falling7), anyOf(as('32'), as('33'), seven5)),
  '86': ledgerOr(as('72'), as('32')),
  '87': ledgerOr(walk, as('33'), seven5, as('32')),
  '88': when(digitIn(3, 9), ledger7, as('32')),
  '89': cases([[lengthIn(8, 9), as('10')], [lengthIn(7), check(10, mod11, crossed(4, [7, 6, 5, 4, 3, 2]))]], unchecked),
  '90': when(digitIn(3, 9), ledger7, anyOf(
    as('32'), as('33'), seven5, check(10, mod9, falling5), plain5, check(10, mod7, weighted(4, [1, 2, 1, 2, 1, 2])),
  )),
  '91': anyOf(
    base50,
    check(7, mod11, weighted(1, [2, 3, 4, 5, 6, 7])),
    check(7, mod11, weighted(1, [10, 9, 8, 7, 6, 5, 0, 4, 3, 2])),
    as('64'),
  ),
  '92': check(10, mod10, weighted(4, [1, 7, 3, 1, 7, 3])),
  '93': when(lengthIn([1, 6]), anyOf(as('33'), seven5), anyOf(check(6, mod11, firstFive), check(6, mod7, firstFive))),
  '94': check(10, mod10, oddLuhn),
  '95': when(numberIn(
    [1, 1_999_999], [9_000_000, 25_999_999], [396_000_000, 499_999_999],
    [700_000_000, 799_999_999], [910_000_000, 989_999_999],
  ), unchecked, as('06')),
  '96': anyOf(as('19'), as('00'), when(numberIn([1_300_000, 99_399_999]), unchecked, invalid)),
  '97': when(lengthIn([1, 4]), invalid, check(10, remainder11(0), (account) => account.part(1, 9))),
  '98': anyOf(check(10, mod10, weighted(3, [3, 7, 1, 3, 7, 1, 3])), as('32')),
  '99': when(numberIn([396_000_000, 499_999_999]), unchecked, as('06')),
  'A0': when(lengthIn([1, 3]), unchecked, as('37')),
  'A1': when(lengthIn(8, 10), as('60'), invalid),
  'A2': anyOf(as('00'), as('04')),
  'A3': anyOf(as('00'), as('10')),
  'A4': when(has99, anyOf(as('33'), as('93')), anyOf(as('32'), seven6, as('93'))),
  'A5': when(digitIn(1, 9), as('00'), anyOf(as('00'), as('10'))),
  'A6': when(digitIn(2, 8), as('00'), as('01')),
  'A7': anyOf(as('00'), as('03')),
  'A8': ledgerOr(as('32'), as('72')),
  'A9': anyOf(as('01'), as('06')),
  'B0': cases([[digitIn(1, 0, 8), invalid], [digitIn(8, 1, 2, 3, 6), unchecked]], as('06')),
  'B1': anyOf(as('05'), as('01'), as('00')),
  'B2': when(digitIn(1, 8, 9), as('00'), as('02')),
  'B3': when(digitIn(1, 9), as('06'), as('32')),
  'B4': when(digitIn(1, 9), as('00'), as('07')),
  'B5': when(digitIn(1, 8, 9), as('05'), anyOf(as('05'), as('00'))),
  'B6': when(partIn(1, 5, [2691, 2699], [10_000, 99_999]), as('20'), as('53')),
  'B7': when(numberIn([1_000_000, 5_999_999], [700_000_000, 899_999_999]), as('01'), unchecked),
  'B8': anyOf(as('20'), as('29'), when(partIn(1, 3, [510, 599], [901, 910]), unchecked, invalid)),
  'B9': cases([
    [lengthIn(8), anyOf(check(10, lastDigit, b9Long), check(10, lastDigit, plus(b9Long, 5)))],
    [lengthIn(7), anyOf(check(10, remainder11(NONE), b9Short), check(10, (sum) => ((sum % 11) + 5) % 10, b9Short))],
  ], invalid),
  'C0': when(lengthIn(8), anyOf(eser8, as('20')), as('20')),
  'C1': when(digitIn(1, 5), check(10, mod11LessOne, oddLuhn), as('17')),
  'C2': anyOf(as('22'), as('00'), as('04')),
  'C3': when(digitIn(1, 9), as('58'), as('00')),
  'C4': when(digitIn(1, 9), as('58'), as('15')),
  'C5': cases([
    [numberIn([100_000, 899_999], [100_000_000, 899_999_999]), as('75')],
    [numberIn([30_000_000, 59_999_999]), unchecked],
    [digitIn(1, 1, 4, 5, 6, 9), as('29')],
    [digitIn(1, 3), as('00')],
    [partIn(1, 2, 70, 85), unchecked],
  ], invalid),
  'C6': cases(C6_CONSTANTS.map((constant, lead) => [digitIn(1, lead), check(10, mod10, luhnAfter(constant, 2))]), invalid),
  'C7': anyOf(as('63'), as('06')),
  'C8': anyOf(as('00'), as('04'), as('07')),
  'C9': anyOf(as('00'), as('07')),
  'D0': when(partIn(1, 2, 57), unchecked, as('20')),
  'D1': when(digitIn(1, 8), invalid, check(10, mod10, luhnAfter('436338', 1))),
  'D2': anyOf(as('95'), as('00'), as('68')),
  'D3': anyOf(as('00'), as('27')),
  'D4': when(digitIn(1, 0), invalid, check(10, mod10, luhnAfter('428259', 1))),
  'D5': when(has99, ledger7, anyOf(as('32'), seven6, check(10, mod10, falling6))),
  'D6': anyOf(as('07'), as('03'), as('00')),
  'D7': check(10, lastDigit, luhn(1, 9)),
  'D8': cases([[lengthIn(10), as('00')], [lengthIn(8), unchecked]], invalid),
  'D9': anyOf(as('00'), as('10'), as('18')),
  'E0': check(10, mod10, plus(luhn(1, 9), 7)),
  // The digits count as their ASCII codes, which adds 48 times the sum of the weights.
  'E1': check(10, remainder11(NONE), plus(weighted(1, [9, 10, 11, 6, 5, 4, 3, 2, 1]), 48 * 51)),
  'E2': when(digitIn(1, [6, 9]), invalid, check(10, mod10, luhnAfter('438320', 1))),
  'E3': anyOf(as('00'), as('21')),
  'E4': anyOf(as('02'), as('00')),
};

export const METHOD_NUMBERS: readonly string[] = Object.keys(METHODS).sort();

export function findMethod(number: string): Method | undefined {
  return Object.hasOwn(METHODS, number) ? METHODS[number] : undefined;
}
