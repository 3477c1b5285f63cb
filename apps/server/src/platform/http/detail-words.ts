// Puts the details of an audit entry, and the parameters of a finding, into German and English words.
import * as contract from '../../contract/index.js';
import {
  nameIn,
  type AuditDetail,
  type Names,
  type Particular,
  type Translated,
} from '../../contract/index.js';
import { germanDay, germanTime } from '../berlin-time.js';
import { findingCause } from '../findings/catalogue.js';
import { causeOfCode } from '../problems/explain.js';

/** Gives undefined for a value that it has no words for. */
type Namer = (value: string) => Translated | undefined;

const from =
  (...tables: Names[]): Namer =>
  (value) =>
    tables.map((names) => nameIn(names, value)).find(Boolean);

/** Such as `import 3`. */
const place: Namer = (value) => contract.nameSubject(...(value.split(' ') as [string, string]));

/** The details whose values are codes. */
const VALUES: Partial<Record<AuditDetail, Namer>> = {
  source: from(contract.LOGIN_SOURCE_NAMES),
  roles: from(contract.ROLE_NAMES),
  role: from(contract.ROLE_NAMES),
  area: from(contract.AREA_NAMES),
  fields: from(contract.REPORT_FIELD_NAMES),
  origin: from(contract.ORIGIN_NAMES),
  verdict: from(contract.VERDICT_NAMES),
  severity: from(contract.SEVERITY_NAMES),
  knowledge: from(contract.EDITION_SCOPE_NAMES),
  dates: from(contract.EDITION_DATES_NAMES),
  faults: from(contract.CHAIN_FAULT_NAMES),
  action: from(contract.AUDIT_ACTIONS),
  subjectType: from(contract.SUBJECT_NAMES),
  view: from(contract.CASE_VIEW_NAMES),
  sort: from(contract.CASE_ORDER_NAMES),
  actor: contract.nameActor,
  alsoIn: place,
  locked: place,
  fault: causeOfCode,
  code: causeOfCode,
  causes: causeOfCode,
  worker: from({
    import: ['Meldedatei einlesen', 'import'],
    send: ['Lieferung senden', 'send'],
    'read-download': ['Datei von ELMA auswerten', 'read-download'],
    conversion: ['Datei umstellen', 'conversion'],
    forwarding: ['Weiterleitung abschließen', 'forwarding'],
    'forwarding-reply': ['Antwort einer Bank einlesen', 'forwarding-reply'],
  }),
  kinds: findingCause,
  kind: (value) =>
    from(contract.REPORT_KIND_NAMES, contract.DELIVERY_FILE_NAMES, contract.BANK_CHANGE_NAMES)(value) ??
    findingCause(value),
  state: from(contract.REPORT_STATE_NAMES, contract.CERTIFICATE_STATE_NAMES),
  cause: from(contract.DELIVERY_CAUSE_NAMES, {
    'unknown-delivery': ['Die Lieferung ist unbekannt', 'The delivery is unknown'],
  }),
  how: from({
    'same-file': ['Dieselbe Datei', 'The same file'],
    'new-delivery': ['Neue Lieferung', 'A new delivery'],
  }),
  format: (format) => same(format.toUpperCase()),
  language: from({ de: ['Deutsch', 'German'], en: ['Englisch', 'English'] }),
};

/** The lists whose filter `state` is not about a report. */
const STATES_OF_LIST = new Map<string, Names>([
  ['deliveries', contract.DELIVERY_STATE_NAMES],
  ['conversions', contract.CONVERSION_STATE_NAMES],
  ['tokens', contract.TOKEN_STATE_NAMES],
  ['findings', contract.FINDING_STATE_NAMES],
]);

/** A payment file is migrated `to` a format. Everywhere else, `to` ends a period. */
const TARGET_FORMAT: Translated = { de: 'Zielformat', en: 'Target format' };

const same = (text: string): Translated => ({ de: text, en: text });

function joined(parts: readonly Translated[], separator: string): Translated {
  return { de: parts.map(({ de }) => de).join(separator), en: parts.map(({ en }) => en).join(separator) };
}

function plainValue(text: string): Translated {
  if (/^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(text)) return { de: germanTime(new Date(text)), en: text };
  return /^\d{4}-\d\d-\d\d$/.test(text) ? { de: germanDay(text), en: text } : same(text);
}

function valueOf(value: unknown, namer?: Namer): Translated {
  if (typeof value === 'boolean') return value ? { de: 'ja', en: 'yes' } : { de: 'nein', en: 'no' };
  if (typeof value === 'string') return namer?.(value) ?? plainValue(value);
  if (Array.isArray(value))
    return joined(
      value.map((item) => valueOf(item, namer)),
      ', ',
    );
  if (typeof value !== 'object' || value === null) return same(JSON.stringify(value));
  return inOneLine(describeDetails({ ...value }), ', ');
}

/** Details without a value are left out. `list` is the list that an entry records the export of. */
export function describeDetails(details: Readonly<Record<string, unknown>>, list = ''): Particular[] {
  const states = STATES_OF_LIST.get(list);
  return Object.entries(details).flatMap(([key, given]) => {
    if (given === null || given === undefined) return [];
    if (key === 'to' && typeof given === 'string' && 'migration' in details)
      return [{ name: TARGET_FORMAT, value: same(given.toUpperCase()) }];
    const name = nameIn(contract.AUDIT_DETAILS, key);
    const namer = key === 'state' && states ? from(states) : name && VALUES[key as AuditDetail];
    const value = valueOf(given, namer);
    return value.de === '' ? [] : [{ name: name ?? same(key), value }];
  });
}

/** Such as "Anzahl: 2; Meldungen: 113, 115". */
export function inOneLine(particulars: readonly Particular[], separator = '; '): Translated {
  return joined(
    particulars.map(({ name, value }) => joined([name, value], ': ')),
    separator,
  );
}
