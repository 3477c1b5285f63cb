import type { Converter } from 'ibanwerk/accounts';
import type { Environment } from 'ibanwerk/elma';
import type { LeermeldungReason, Report } from '../report.js';
import type { ReporterKind } from '../reporter.js';
import { readAccount, type Account } from './account.js';
import { rawReport, type RawReport } from './columns.js';
import { isAdult, readBirthDate, readTimestamp } from './dates.js';
import { RowFields } from './fields.js';
import { doubtAboutName } from './names.js';
import { quote, type ReportProblem } from './problems.js';
import { checkTimestamp } from './timestamp.js';
import { readIdNr, readReason, readRefUuid, readText } from './values.js';

export interface CheckContext {
  readonly kind: ReporterKind;
  readonly environment: Environment;
  /** The time of import: what ages are measured against, and the Erstellungszeitpunkt of a row without one. */
  readonly now: Date;
  /** Over the built-in directory, it proposes IBANs but judges none. */
  readonly converter: Converter;
}

/** A row's values as they would be sent. Null is what is absent, unreadable, or no part of this kind of report. */
export interface RowValues {
  idNr: string | null;
  birthDate: string | null;
  lastName: string | null;
  firstName: string | null;
  iban: string | null;
  bic: string | null;
  reason: LeermeldungReason | null;
  refUuid: string | null;
  kdOrdBegriff: string | null;
  createdAt: Date | null;
}

export interface CheckedRow {
  readonly line: number | null;
  readonly raw: RawReport;
  readonly kind: Report['kind'];
  readonly values: Readonly<RowValues>;
  /** Null if any problem is an error. */
  readonly report: Report | null;
  readonly problems: readonly ReportProblem[];
  /** Computed from BLZ and Kontonummer, but not definitive: for a reviewer to confirm. */
  readonly proposed: Account | null;
}

/** Handbook, tables 6 and 7. */
const MOST_CHARACTERS = { lastName: 45, firstName: 35, kdOrdBegriff: 40 };

const text = (fields: RowFields, field: keyof typeof MOST_CHARACTERS): string | null =>
  fields.read(field, (value) => readText(value, MOST_CHARACTERS[field]));

function readName(fields: RowFields, field: 'lastName' | 'firstName'): string | null {
  const name = text(fields, field);
  const doubt = name && doubtAboutName(name);
  if (doubt) fields.warn(field, 'name-doubtful', `${doubt}; it is reported unchanged`);
  return name;
}

function readPerson(fields: RowFields, values: RowValues, { kind, environment, now }: CheckContext): void {
  fields.require('idNr', 'birthDate', 'lastName');
  values.idNr = fields.read('idNr', (value) => readIdNr(value, environment));
  values.birthDate = fields.read('birthDate', (value) => readBirthDate(value, now));
  values.lastName = readName(fields, 'lastName');
  values.firstName = readName(fields, 'firstName');

  const adult = values.birthDate === null ? null : isAdult(values.birthDate, now);
  if (adult === null || adult === (kind === 'bank')) return;
  const born = quote(fields.raw.birthDate);
  if (adult)
    fields.refuse(
      'birthDate',
      'adult-by-familienkasse',
      `a person born ${born} is of age, and a Familienkasse reports minors only`,
    );
  else
    fields.refuse(
      'birthDate',
      'minor-by-bank',
      `a person born ${born} is a minor, and a bank reports adults only`,
    );
}

const namesAccount = ({ iban, blz, account }: RawReport): boolean => Boolean(iban || blz || account);

function readLeermeldung(fields: RowFields, values: RowValues, { kind }: CheckContext): void {
  values.reason = fields.read('reason', readReason);
  if (kind === 'bank') fields.refuse('reason', 'leermeldung-by-bank');
  if (namesAccount(fields.raw)) fields.refuse('reason', 'account-and-reason');
}

function readStorno(fields: RowFields, values: RowValues): void {
  values.refUuid = fields.read('refUuid', readRefUuid);
  if (namesAccount(fields.raw) || fields.raw.reason)
    fields.warn(
      'refUuid',
      'storno-with-account',
      'the row is a Storno, so its account or Leermeldungsgrund is not sent',
    );
}

function readCreatedAt(fields: RowFields, kind: Report['kind'], now: Date): Date | null {
  const createdAt = fields.raw.createdAt ? fields.read('createdAt', readTimestamp) : now;
  const late = createdAt && checkTimestamp({ kind, createdAt }, now, fields.line);
  if (late) fields.problems.push(late);
  return createdAt;
}

function toReport(values: RowValues): Report | null {
  const { idNr, birthDate, lastName, firstName, iban, bic, reason, refUuid, kdOrdBegriff, createdAt } =
    values;
  if (!createdAt) return null;
  if (refUuid) return { kind: 'storno', refUuid, kdOrdBegriff, createdAt };
  if (!idNr || !birthDate || !lastName) return null;
  if (reason)
    return { kind: 'leermeldung', idNr, birthDate, lastName, firstName, reason, kdOrdBegriff, createdAt };
  return iban
    ? { kind: 'iban', idNr, birthDate, lastName, firstName, iban, bic, kdOrdBegriff, createdAt }
    : null;
}

/** For cells that are trimmed already. */
export function checkRaw(raw: RawReport, context: CheckContext, line: number | null): CheckedRow {
  const fields = new RowFields(raw, line);
  const kind = raw.refUuid ? 'storno' : raw.reason ? 'leermeldung' : 'iban';
  const values = noValues();
  let proposed: Account | null = null;

  if (kind === 'storno') readStorno(fields, values);
  else readPerson(fields, values, context);
  if (kind === 'leermeldung') readLeermeldung(fields, values, context);
  if (kind === 'iban')
    ({ iban: values.iban, bic: values.bic, proposed } = readAccount(fields, context.converter));
  values.kdOrdBegriff = text(fields, 'kdOrdBegriff');
  values.createdAt = readCreatedAt(fields, kind, context.now);

  const { problems } = fields;
  const report = problems.some(({ severity }) => severity === 'error') ? null : toReport(values);
  return { line, raw, kind, values, report, problems, proposed };
}

// prettier-ignore
export const noValues = (): RowValues => ({
  idNr: null, birthDate: null, lastName: null, firstName: null, iban: null, bic: null,
  reason: null, refUuid: null, kdOrdBegriff: null, createdAt: null,
});

/** All checks that need only the row itself, on fields from anywhere. It finds all problems, not just the first. */
export function checkRow(
  given: Partial<RawReport>,
  context: CheckContext,
  line: number | null = null,
): CheckedRow {
  return checkRaw(
    rawReport((field) => given[field]?.trim() ?? ''),
    context,
    line,
  );
}
