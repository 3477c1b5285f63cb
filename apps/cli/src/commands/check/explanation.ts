import { STATUS, describeEdition, type Edition, type Explanation } from 'ibanwerk/accounts';

const LABEL_WIDTH = 11;

const marked = (text: string, inferred: boolean): string => (inferred ? `${text} (inferred)` : text);

/** What `check` prints: a label and a value on each line, and nothing for what is not known. */
export function formatExplanation(result: Explanation, edition: Edition): string {
  const { bank, method, rule, steps, iban, bic, code } = result;
  const rows: [string, string | null][] = [
    ['Knowledge', describeEdition(edition).en],
    ['Bank', bank && [bank.name, bank.town].filter((part) => part !== '').join(', ')],
    ['Method', method ? marked(method.number, method.inferred) : bank && 'unknown'],
    ['Rule', rule && marked(`${rule.number}, version ${rule.version}`, rule.inferred)],
    ...steps.map(({ en }, at): [string, string] => [at === 0 ? 'Steps' : '', `${at + 1}. ${en}`]),
    ['IBAN', iban],
    ['BIC', bic],
    ['Code', `${code} ${STATUS[code].en}`],
  ];
  return rows
    .flatMap(([label, value]) => (value === null ? [] : label.padEnd(LABEL_WIDTH) + value))
    .join('\n');
}
