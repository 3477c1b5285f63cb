import { ProblemList, bufferSource, type Output } from 'ibanwerk/files';
import {
  REQUEST_DATA_TYPE,
  buildRequest,
  type IdentifiedReport,
  type Report,
  type ReportTable,
  type Request,
  type TableRow,
} from 'ibanwerk/kowa';
import { randomUUID } from 'node:crypto';
import type { ElmaAccount, Settings } from '../../../../server/src/settings/index.js';
import { CsvList } from './csv-list.js';
import { portions } from './portions.js';

export interface Build {
  readonly table: ReportTable;
  readonly account: ElmaAccount;
  readonly parts: Omit<Request, 'header' | 'listUuid'>;
  readonly kowa: Settings['kowa'];
  /** The names of the two lists. */
  readonly lists: { readonly uuids: string; readonly refused: string };
  readonly now: Date;
}

export interface Built {
  readonly reports: number;
  readonly refused: number;
  /** What goes to ELMA: the requests and their signatures. */
  readonly files: readonly string[];
  readonly problems: ProblemList;
}

type GoodRow = TableRow & { readonly report: Report };

const isGood = (row: TableRow): row is GoodRow => row.report !== null;

/** The row keeps its cells, so that the list can be mended and handed in again. */
function withReasons({ line, problems, proposed, cells }: TableRow): string[] {
  const reasons = problems.map(({ field, message }) => (field ? `${field}: ${message}` : message));
  const codes = problems.map(({ code }) => code);
  return [String(line), codes.join(' '), reasons.join(' | '), proposed?.iban ?? '', ...cells];
}

async function* goodRows(
  table: ReportTable,
  refused: CsvList,
  problems: ProblemList,
): AsyncGenerator<GoodRow[]> {
  const ofHeader = table.warnings;
  for (const warning of ofHeader) problems.add(warning);
  for await (const rows of table.comparedRows()) {
    for (const row of rows) for (const found of row.problems) problems.add(found);
    await refused.add(rows.filter((row) => !isGood(row)).map(withReasons));
    yield rows.filter(isGood);
  }
  for (const warning of table.warnings.slice(ofHeader.length)) problems.add(warning);
}

/** Gives each report its MeldUUID, and notes it in `entries`: a batch as one JSON text, which spares the garbage collector. */
async function* withUuids(
  batches: AsyncIterable<GoodRow[]>,
  entries: string[],
): AsyncGenerator<IdentifiedReport[]> {
  for await (const rows of batches) {
    const noted: string[][] = [];
    yield rows.map(({ line, report, values }) => {
      const meldUuid = randomUUID();
      noted.push([String(line), meldUuid, report.kind, values.idNr ?? '', report.kdOrdBegriff ?? '']);
      return Object.assign(report, { meldUuid });
    });
    entries.push(JSON.stringify(noted));
  }
}

/** Every row ends up in exactly one of the two lists. At most one request is in memory at a time. */
export async function buildFiles(build: Build, output: Output): Promise<Built> {
  const { table, account, kowa, lists } = build;
  const uuids = new CsvList(output, lists.uuids, [
    'Line',
    'MeldUUID',
    'Kind',
    'IdNr',
    'KdOrdBegriff',
    'File',
  ]);
  const refused = new CsvList(output, lists.refused, [
    'Line',
    'Checks',
    'Problems',
    'Proposed IBAN',
    ...table.header,
  ]);
  const problems = new ProblemList();
  const files: string[] = [];
  const write = async (name: string, content: Buffer): Promise<void> => {
    await (await output.create(name)).write(content);
    files.push(name);
  };

  for await (const rows of portions(goodRows(table, refused, problems), kowa.reportsPerFile)) {
    const id = randomUUID();
    const names = account.fileNames(REQUEST_DATA_TYPE, id);
    const request = {
      ...build.parts,
      header: account.header(REQUEST_DATA_TYPE, id, build.now),
      listUuid: randomUUID(),
    };
    const entries: string[] = [];
    // Nothing in `output` is published unless the request proves valid.
    await buildRequest(request, withUuids(rows, entries), kowa.schema, async (xml) => {
      await write(names.document, xml);
      if (account.canSign)
        await write(names.signature, await account.sign(bufferSource(names.document, xml)));
      for (const batch of entries)
        await uuids.add((JSON.parse(batch) as string[][]).map((cells) => [...cells, names.document]));
    });
  }
  return { reports: uuids.length, refused: refused.length, files, problems };
}
