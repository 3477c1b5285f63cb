const codes = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** Anhang II: where a transfer (type 00) can go. */
export const TRANSFER_COUNTRIES = codes(`
  AE AF AG AL AM AN AO AR AU AW AZ BA BB BD BH BI BM BN BO BR BS BT BW BY BZ CA CD CF CG CI CL CM
  CN CO CR CV CW DJ DO DZ EC EG ER ET FJ FK FO GA GB GE GH GI GL GM GN GQ GT GY HK HN HT ID IL IN
  IQ JM JO JP KE KG KH KN KR KW KY KZ LA LB LK LS LY MA MD ME MG MK ML MN MO MR MU MV MW MX MY MZ
  NA NE NG NI NP NZ OM PA PE PF PG PH PK PR PW PY QA RS RU RW SA SB SC SG SH SJ SL SN SO SR SS SV
  SZ TC TD TG TH TJ TM TN TO TR TT TW TZ UA UG US UY UZ VN VU WS XK YE ZA ZM ZW
`);

/** Anhang I: where a cheque can go by courier (type 22), and where it can go at all (type 20). */
export const COURIER_COUNTRIES = codes('AR BO BR CL CO CR DO EC GT HN MX NI PA PE PR PY SV UY VE');
export const CHEQUE_COUNTRIES: ReadonlySet<string> = new Set([...COURIER_COUNTRIES, 'CA', 'GB', 'US']);

type Form = readonly [pattern: RegExp, description: string];

/** 1.3: what T8 and T12 (without its slash) must hold, by the country of the payee's bank. */
export const COUNTRY_FORMS: Readonly<Record<string, { readonly bank?: Form; readonly account?: Form }>> = {
  AU: { bank: [/^AU\d{6}$/, 'AU and a Bank State Branch code of 6 digits'] },
  CA: { bank: [/^CC0\d{8}$/, 'CC and a routing number of 9 digits that starts with 0'] },
  GB: {
    bank: [/^SC\d{6}$|^[A-Z]{4}GB/, 'a BIC, or SC and a sort code of 6 digits'],
    account: [/^\d{8}$|^GB\d\d/, 'an IBAN, or an account number of 8 digits'],
  },
  GN: { account: [/^[A-Z\d]{6}\d{12}$/, 'a BBAN of 18 places'] },
  IN: { bank: [/^[A-Z]{4}0[A-Z\d]{6}$/, 'an Indian Financial System Code of 11 places'] },
  MX: { account: [/^\d{18}$/, 'a CLABE of 18 digits'] },
  TN: { bank: [/^[A-Z]{4}TN[A-Z\d]{2}([A-Z\d]{3})?$/, 'a BIC'] },
  US: { bank: [/^(FW)?\d{9}$/, 'a Fedwire routing number of 9 digits, with or without FW'] },
  ZA: { bank: [/^ZA\d{6}$/, 'ZA and a clearing code of 6 digits'] },
};
