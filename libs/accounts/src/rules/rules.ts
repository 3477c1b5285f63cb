// The Bundesbank's IBAN rules (Übersicht der IBAN-Regeln, December 2016). Those that no bank has any more stay,
// for older editions of the directory.
import { reason } from '../reasons.js';
import { COMMERZBANK } from './commerzbank.js';
import { DEUTSCHE_BANK } from './deutsche-bank.js';
import type { Rule } from './rule.js';
import * as short from './short-rules.js';
import { EXEMPT_ACCOUNTS } from './tables/exempt-accounts.js';
import { SUBSTITUTES } from './tables/substitutes.js';
import { UNICREDIT, UNICREDIT_HYPO, UNICREDIT_MUNICH } from './unicredit.js';

const NOT_FOR_PAYMENTS = reason(
  '50',
  'Die Bankleitzahl wird im Zahlungsverkehr nicht verwendet.',
  'The BLZ is not used for payments.',
);

/** The BIC that a rule names for a BLZ. */
const bicOf =
  (named: number, bic: string): Rule['bic'] =>
  (blz, listed) =>
    blz === named ? bic : listed;

/** Every IBAN gets this BLZ and this BIC. */
const always = (blz: number, bic: string): Pick<Rule, 'blz' | 'bic'> => ({ blz, bic: bicOf(blz, bic) });

// prettier-ignore
const RULES: Readonly<Record<string, Rule>> = {
  '0000': { owner: 'Standard' },
  '0001': { owner: 'Standard', refusal: NOT_FOR_PAYMENTS },
  '0002': { owner: 'Augsburger Aktienbank', convert: short.rule0002 },
  '0003': { owner: 'Aareal Bank', convert: short.rule0003 },
  '0004': { owner: 'Berliner Sparkasse', substitutes: SUBSTITUTES['0004'] },
  '0005': COMMERZBANK,
  '0006': { owner: 'Stadtsparkasse München', substitutes: SUBSTITUTES['0006'] },
  '0007': { owner: 'Sparkasse KölnBonn', substitutes: SUBSTITUTES['0007'] },
  '0008': { owner: 'BHF-Bank', ...always(50020200, 'BHFBDEFF500') },
  '0009': { owner: 'Sparkasse Schopfheim-Zell', ...always(68351557, 'SOLADES1SFH'), convert: short.rule0009 },
  '0010': { owner: 'Frankfurter Sparkasse', version: 1, blz: 50050201, substitutes: SUBSTITUTES['0010'] },
  '0011': { owner: 'Sparkasse Krefeld', substitutes: SUBSTITUTES['0011'] },
  '0012': { owner: 'Helaba', version: 1, ...always(50050000, 'HELADEFFXXX') },
  '0013': { owner: 'Helaba (WestLB)', version: 1, ...always(30050000, 'WELADEDDXXX') },
  '0014': { owner: 'apoBank', ...always(30060601, 'DAAEDEDDXXX') },
  '0015': { owner: 'Pax-Bank', version: 1, substitutes: SUBSTITUTES['0015'] },
  '0016': { owner: 'Kölner Bank', substitutes: SUBSTITUTES['0016'] },
  '0017': { owner: 'Volksbank Bonn Rhein-Sieg', substitutes: SUBSTITUTES['0017'] },
  '0018': { owner: 'Aachener Bank', substitutes: SUBSTITUTES['0018'] },
  '0019': { owner: 'Bethmann Bank', ...always(50120383, 'DELBDE33XXX') },
  '0020': DEUTSCHE_BANK,
  '0021': { owner: 'National-Bank', version: 1, ...always(36020030, 'NBAGDE3EXXX'), convert: short.rule0021 },
  '0022': { owner: 'GLS Gemeinschaftsbank', substitutes: SUBSTITUTES['0022'] },
  '0023': { owner: 'Volksbank Osnabrück', substitutes: SUBSTITUTES['0023'] },
  '0024': { owner: 'Bank im Bistum Essen', substitutes: SUBSTITUTES['0024'] },
  '0025': { owner: 'LBBW', blz: 60050101 },
  '0026': { owner: 'KD-Bank', exempt: EXEMPT_ACCOUNTS['0026'] },
  '0027': { owner: 'Volksbank Krefeld', exempt: EXEMPT_ACCOUNTS['0027'] },
  '0028': { owner: 'Sparkasse Hannover', ...always(25050180, 'SPKHDE2HXXX') },
  '0029': { owner: 'Société Générale', convert: short.rule0029 },
  '0030': { owner: 'Pommersche Volksbank', exempt: EXEMPT_ACCOUNTS['0030'] },
  '0031': { ...UNICREDIT_HYPO, version: 1 },
  '0032': UNICREDIT,
  '0033': { ...UNICREDIT_MUNICH, version: 1, substitutes: SUBSTITUTES['0033'] },
  '0034': { ...UNICREDIT, substitutes: SUBSTITUTES['0034'] },
  '0035': { ...UNICREDIT, version: 1, substitutes: SUBSTITUTES['0035'] },
  '0036': { owner: 'Hamburg Commercial Bank', blz: 21050000, convert: short.rule0036 },
  '0037': { owner: 'Bank of Tokyo-Mitsubishi', ...always(30010700, 'BOTKDEDXXXX') },
  '0038': { owner: 'Ostfriesische Volksbank', ...always(28590075, 'GENODEF1LER') },
  '0039': { owner: 'Oldenburgische Landesbank', blz: 28020050 },
  '0040': { owner: 'Sparkasse Staufen-Breisach', version: 1, ...always(68052328, 'SOLADES1STF') },
  '0041': { owner: 'Bausparkasse Schwäbisch Hall', ...always(50060400, 'GENODEFFXXX'), soleAccount: 11404 },
  '0042': { owner: 'Deutsche Bundesbank', version: 1, convert: short.rule0042 },
  '0043': { owner: 'Sparkasse Pforzheim Calw', version: 1, ...always(66650085, 'PZHSDE66XXX') },
  '0044': { owner: 'Sparkasse Freiburg', substitutes: SUBSTITUTES['0044'] },
  '0045': { owner: 'SEB', version: 1, bic: () => 'ESSEDE5FXXX' },
  '0046': { owner: 'Santander Consumer Bank', blz: 31010833 },
  '0047': { owner: 'Santander Consumer Bank', convert: short.rule0047 },
  '0048': { owner: 'Von Essen Bank', ...always(36010200, 'VONEDE33XXX') },
  '0049': {
    owner: 'DZ Bank', version: 1, convert: short.rule0049, verify: short.verify0049,
    earlier: {
      0: { owner: 'WGZ Bank', substitutes: SUBSTITUTES['0049'], convert: short.rule0049Version00, verify: short.verify0049Version00 },
    },
  },
  '0050': { owner: 'Sparkasse LeerWittmund', ...always(28550000, 'BRLADE21LER') },
  '0051': { owner: 'LBBW', substitutes: SUBSTITUTES['0051'] },
  '0052': { owner: 'LBBW', substitutes: SUBSTITUTES['0052'], bic: bicOf(60050101, 'SOLADEST600'), convert: short.rule0052 },
  '0053': { owner: 'LBBW', substitutes: SUBSTITUTES['0053'], bic: bicOf(60050101, 'SOLADEST600') },
  '0054': { owner: 'Evangelische Darlehnsgenossenschaft', version: 1, substitutes: SUBSTITUTES['0054'], exempt: EXEMPT_ACCOUNTS['0054'] },
  '0055': { owner: 'BHW', ...always(25410200, 'BHWBDE2HXXX') },
  '0056': { owner: 'SEB', substitutes: SUBSTITUTES['0056'], convert: short.rule0056 },
  '0057': { owner: 'Badenia Bausparkasse', blz: 66010200 },
};

export const RULE_NUMBERS: readonly string[] = Object.keys(RULES);

export function findRule(number: string, version: number): Rule | undefined {
  const rule = Object.hasOwn(RULES, number) ? RULES[number] : undefined;
  return rule?.earlier?.[version] ?? rule;
}

/** The accounts that any rule moves to this BLZ, whatever the BLZ's own rule and method say about them. */
export function accountsMovedTo(blz: number): readonly number[] {
  return MOVED.get(blz) ?? [];
}

const MOVED = new Map<number, number[]>();
for (const { blz, soleAccount, substitutes = [] } of Object.values(RULES)) {
  for (const moved of blz && soleAccount ? [{ blz, account: soleAccount }] : substitutes) {
    if (moved.blz) MOVED.set(moved.blz, [...accountsMovedTo(moved.blz), moved.account]);
  }
}
