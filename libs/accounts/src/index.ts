export { formatAccount, maskAccount, parseAccount, parseBlz } from './account-number.js';
export { bicCountry, bicWords, isValidBic, normalizeBic, type BicWords } from './bic.js';
export { Converter, ibanOf, type Conversion, type Explanation, type Outcome } from './converter/converter.js';
export type { Step } from './converter/trace.js';
export { ageOfBundledData } from './directory/bundled-data.js';
export { compareDirectories, type BankChange, type DirectoryChanges } from './directory/changes.js';
export {
  builtInDirectory,
  createDirectory,
  describeEdition,
  editionOf,
  type Bank,
  type Directory,
  type Edition,
  type Knowledge,
} from './directory/directory.js';
export { readDirectory } from './directory/read.js';
export { directoryWarnings } from './directory/warnings.js';
export {
  composeIban,
  formatIban,
  germanCheckDigits,
  ibanFault,
  isCountry,
  isSepaCountry,
  isValidIban,
  maskIban,
  normalizeIban,
  splitGermanIban,
  type IbanFault,
} from './iban.js';
export type { Verdict } from './methods/blocks.js';
export { checkAccount } from './methods/check-account.js';
export { METHOD_NUMBERS } from './methods/methods.js';
export { RULE_NUMBERS } from './rules/rules.js';
export { STATUS, STATUS_CODES, isStatusCode, type Status, type StatusCode } from './status.js';
export type { Text } from './text.js';
