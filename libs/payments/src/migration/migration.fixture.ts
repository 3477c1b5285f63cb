import { MemoryOutput, bufferSource, splitCsv } from 'ibanwerk/files';
import { migrate, type MigrationOptions } from '../index.js';
import { read, sampleConverter } from '../reading.fixture.js';

const converter = await sampleConverter();

export const CREDITOR_ID = 'DE98ZZZ09999999999';

/** A SUPA file of invented DTA transfers, each with these cells changed. */
export function supa(...rows: Record<string, string>[]) {
  const usual = {
    SvcLvl: 'DTA',
    PmtMtd: 'TRF',
    Amt: '10.00',
    AmtCcy: 'EUR',
    ReqdExctnDt: '2026-03-05',
    OwnrNm: 'FIRMA',
    OwnrAcctCtry: 'DE',
    OwnrAcctBankCode: '10099910',
    OwnrAcctNo: '1234566',
    RmtdNm: 'ERIKA',
    RmtdAcctCtry: 'DE',
    RmtdAcctBankCode: '10099910',
    RmtdAcctNo: '47118',
  };
  const cells: Record<string, string>[] = rows.map((row) => ({ ...usual, ...row }));
  const columns = [...new Set(cells.flatMap(Object.keys))];
  return Buffer.from(
    [columns, ...cells.map((row) => columns.map((column) => row[column] ?? ''))]
      .map((row) => `${row.join('\t')}\r\n`)
      .join(''),
  );
}

export type Options = Partial<Omit<MigrationOptions, 'mandates'>> & {
  mandates?: string;
  output?: MemoryOutput;
};

/** Migrates, and reads all that was written. */
export async function migrated(
  content: string | Buffer,
  { mandates, output = new MemoryOutput(), ...options }: Options = {},
) {
  const result = await migrate(
    bufferSource('run.dta', typeof content === 'string' ? Buffer.from(content, 'latin1') : content),
    output,
    {
      to: 'sepa',
      converter,
      now: new Date('2026-03-02T09:00:00Z'),
      messageId: 'MSG',
      ...options,
      mandates: mandates === undefined ? undefined : bufferSource('mandates.csv', mandates),
    },
  );
  const filesOf = (role: string) =>
    result.files.filter((file) => file.role === role).flatMap(({ name }) => output.files.get(name) ?? []);
  const rowsOf = (role: string) =>
    filesOf(role).flatMap((file) =>
      file
        .toString()
        .split('\r\n')
        .slice(1, -1)
        .map((line) => splitCsv(line, ';') ?? []),
    );
  const written = await Promise.all(filesOf('payments').map((file) => read(file)));
  return {
    result,
    bytes: filesOf('payments'),
    payments: written.flatMap(({ payments }) => payments),
    errors: written.flatMap(({ problems }) => problems.filter(({ severity }) => severity === 'error')),
    remainder: rowsOf('remainder'),
    /** The code of each payment of the remainder. */
    held: rowsOf('remainder').map(([, code]) => code),
    changes: rowsOf('changes').map(([, field, before, after]) => `${field}: ${before} > ${after}`),
  };
}
