import { envelopeFrame, type Header, type Procedure } from 'ibanwerk/elma';
import {
  RECORDS,
  UsageError,
  element,
  formatProblem,
  leaf,
  packagePath,
  serializeXml,
  validateXml,
  type Problem,
  type XmlNode,
} from 'ibanwerk/files';
import { MOST_REPORTS_PER_FILE, type IdentifiedReport, type Leermeldung } from './report.js';
import type { Address, Party } from './reporter.js';

/** The Datenart of what we send, and of the BZSt's answers (handbook, table 2). */
export const REQUEST_DATA_TYPE = 'IBANMeldung';
export const ANSWER_DATA_TYPE = 'IBANMeldungRM';

export const PROCEDURE: Procedure = {
  version: '1.0.0',
  namespaces: { verf: 'http://www.itzbund.de/iban/01.00', k: 'http://www.itzbund.de/iban/std/01.00' },
};

/** The entry file of an XSD package. */
export const SCHEMA_ENTRY = 'ELMA_IBAN_1.0.0.xsd';

/** Our reconstruction of the schema. */
export function bundledSchema(): string {
  return packagePath('schemas', SCHEMA_ENTRY);
}

/** All of a Meldedatei but its reports. */
export interface Request {
  readonly header: Header;
  /** The UUID of the list, which each answer repeats. */
  readonly listUuid: string;
  readonly ordBegriff?: string;
  readonly melder: Party;
  readonly dienstleister?: Party;
  /** What is sent for the reason IBMN. The handbook gives four letters for a field of five. */
  readonly ibmnValue?: string;
}

export type ReportBatches =
  Iterable<readonly IdentifiedReport[]> | AsyncIterable<readonly IdentifiedReport[]>;

/** A request does not fit the schema. With the official package that means that an assumption of ours is wrong. */
export class SchemaViolation extends UsageError {
  override readonly name: string = 'SchemaViolation';

  /** The problems may quote reports, so only their places go into the message. */
  constructor(
    schemaPath: string,
    readonly problems: readonly Problem[],
  ) {
    const places = problems
      .slice(0, 3)
      .map((found) => formatProblem('XML', { ...found, message: 'not valid' }));
    super(`The request does not fit the schema ${schemaPath} (${places.join('; ')}).`);
  }
}

function addressNode(address: Address): XmlNode {
  const abroad = address.country !== 'DE';
  return element('verf:Adresse', { 'xsi:type': abroad ? 'k:AuslandsAdresse' : 'k:InlandsAdresse' }, [
    leaf('k:Str', address.street),
    leaf('k:HausNr', address.houseNumber),
    leaf('k:HausNrZu', address.houseNumberSuffix),
    leaf('k:Ort', address.city),
    leaf('k:Plz', address.postcode),
    ...(abroad ? [leaf('k:AdressErg', address.addition), leaf('k:StaatId', address.country)] : []),
  ]);
}

function partyNode(name: string, party: Party): XmlNode {
  return element(name, { 'xsi:type': 'verf:Melder_139b_10_NichtNatuerlich_Type' }, [
    leaf('verf:Zulassungsnummer', party.zulassungsnummer),
    addressNode(party.address),
    leaf('verf:Email', party.email),
    leaf('verf:Telefonnummer', party.phone),
    leaf('verf:Name', party.name),
  ]);
}

export function reasonAsSent({ reason }: Leermeldung, ibmnValue: string = 'IBMN'): string {
  return reason === 'IBMN' ? ibmnValue : reason;
}

function reportNode(report: IdentifiedReport, ibmnValue: string | undefined): XmlNode {
  const isStorno = report.kind === 'storno';
  const attributes = {
    'xsi:type': isStorno ? 'verf:Meldung_139b_10_StornoType' : 'verf:Meldung_139b_10_Type',
    MeldUUID: report.meldUuid,
    KdOrdBegriff: report.kdOrdBegriff ?? undefined,
    Erstellungszeitpunkt: report.createdAt.toISOString().replace('.000Z', 'Z'),
    RefUUID: isStorno ? report.refUuid : undefined,
  };
  if (isStorno) return element('verf:Meldung_139b_10', attributes);
  return element('verf:Meldung_139b_10', attributes, [
    leaf('verf:IdNr', report.idNr),
    leaf('verf:GebDt', report.birthDate),
    leaf('verf:Nachname', report.lastName),
    leaf('verf:Vorname', report.firstName),
    report.kind === 'iban'
      ? element('verf:Kontoangabe', {}, [leaf('k:IBAN', report.iban), leaf('k:BIC', report.bic)])
      : leaf('verf:Leermeldungsgrund', reasonAsSent(report, ibmnValue)),
  ]);
}

function frame({ header, listUuid, ordBegriff, melder, dienstleister }: Request): {
  head: string;
  tail: string;
} {
  if (dienstleister?.zulassungsnummer === melder.zulassungsnummer)
    throw new UsageError(
      `${melder.name} has the Zulassungsnummer of its Dienstleister, which the BZSt refuses.`,
    );
  const list = element('verf:Liste_139b_10', { UUID: listUuid, OrdBegriff: ordBegriff }, [
    dienstleister && partyNode('verf:Dienstleister', dienstleister),
    partyNode('verf:Melder', melder),
    RECORDS,
  ]);
  return envelopeFrame(header, PROCEDURE, element('verf:IBANRoot', {}, [list]));
}

/** A Meldedatei in UTF-8 without BOM, a chunk for each batch and a line for each report. Not yet validated. */
export async function* requestXml(request: Request, batches: ReportBatches): AsyncGenerator<Buffer> {
  const { head, tail } = frame(request);
  yield Buffer.from(head);
  let count = 0;
  for await (const reports of batches) {
    count += reports.length;
    if (count > MOST_REPORTS_PER_FILE) throw new RangeError('A request holds at most 50,000 reports.');
    let xml = '';
    for (const report of reports) xml += `      ${serializeXml(reportNode(report, request.ibmnValue))}\n`;
    yield Buffer.from(xml);
  }
  if (count === 0) throw new RangeError('A request needs at least one report.');
  yield Buffer.from(tail);
}

/** The whole Meldedatei, validated. Throws a SchemaViolation. */
export async function buildRequest(
  request: Request,
  batches: ReportBatches,
  schemaPath: string = bundledSchema(),
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  // The validator starts up while the reports are still being read.
  async function* kept(): AsyncGenerator<Buffer> {
    for await (const chunk of requestXml(request, batches)) {
      chunks.push(chunk);
      yield chunk;
    }
  }
  const problems = await validateXml(kept(), schemaPath);
  if (problems.length > 0) throw new SchemaViolation(schemaPath, problems);
  return Buffer.concat(chunks);
}
