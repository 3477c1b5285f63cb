import { isValidIBAN } from 'ibantools';
import { InputError, openTable, type Source } from 'ibanwerk/files';
import type { Person } from './behaviour.js';

const TABLE = {
  what: 'a register of people',
  columns: { idNr: ['IdNr'], birthDate: ['GebDt', 'Geburtsdatum'], iban: ['IBAN'] },
  required: [['idNr', 'birthDate']],
} as const;

function isoDate(text: string): string | undefined {
  const [, day = '', month = '', year] = /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(text) ?? [];
  const date = year ? `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}` : text;
  return /^(\d{4}-(?:0\d|1[0-2])-(?:[0-2]\d|3[01]))(?:[T ]00:00(?::00)?Z?)?$/.exec(date)?.[1];
}

/** A table with IdNr, GebDt and, if 03 is to be drawn, IBAN. A person has one row for each account. */
export async function readPeople(source: Source): Promise<Person[]> {
  const table = await openTable(source, TABLE);
  const people = new Map<string, Person>();
  for await (const rows of table.rows()) {
    for (const row of rows) {
      const fault = (field: string | null, cause: string): InputError =>
        new InputError(source.name, 'bad-person', cause, { line: row.line, field });
      if (row.fault) throw fault(row.fault.field, row.fault.message);
      const idNr = table.value(row, 'idNr').replace(/\s/g, '');
      if (!/^\d{11}$/.test(idNr)) throw fault('IdNr', 'expected eleven digits');
      const birthDate = isoDate(table.value(row, 'birthDate'));
      if (!birthDate) throw fault('GebDt', 'expected a date such as 1970-04-03 or 03.04.1970');
      const iban = table.value(row, 'iban').replace(/\s/g, '').toUpperCase();
      if (iban && !isValidIBAN(iban)) throw fault('IBAN', 'expected a valid IBAN or nothing');

      const known = people.get(idNr);
      if (known && known.birthDate !== birthDate)
        throw fault('GebDt', 'an earlier row gives this IdNr another date');
      people.set(idNr, { idNr, birthDate, ibans: iban ? [...(known?.ibans ?? []), iban] : known?.ibans });
    }
  }
  return [...people.values()];
}
