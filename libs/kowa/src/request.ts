import { setImmediate } from 'node:timers/promises';
import { envelopeFrame, type Header, type Procedure } from 'ibanwerk/elma';
import {
  RECORDS,
  UsageError,
  element,
  escapeXml,
  formatProblem,
  leaf,
  packagePath,
  validateXml,
  type Problem,
  type XmlNode,
} from 'ibanwerk/files';
import { MOST_REPORTS_PER_FILE, type IbanReport, type IdentifiedReport, type Leermeldung } from './report.js';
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
    readonly problems: readonly (Problem & { readonly meldUuid: string | null })[],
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

const optional = (name: string, text: string | null): string =>
  text ? `<${name}>${escapeXml(text)}</${name}>` : '';

function contentXml(report: IbanReport | Leermeldung, ibmnValue: string | undefined): string {
  const person =
    `<verf:IdNr>${escapeXml(report.idNr)}</verf:IdNr><verf:GebDt>${escapeXml(report.birthDate)}</verf:GebDt>` +
    `<verf:Nachname>${escapeXml(report.lastName)}</verf:Nachname>${optional('verf:Vorname', report.firstName)}`;
  if (report.kind === 'leermeldung')
    return person + optional('verf:Leermeldungsgrund', reasonAsSent(report, ibmnValue));
  return `${person}<verf:Kontoangabe><k:IBAN>${escapeXml(report.iban)}</k:IBAN>${optional('k:BIC', report.bic)}</verf:Kontoangabe>`;
}

/** Templates, since a tree of nodes for each report would take three times as long. */
function reportXml(report: IdentifiedReport, createdAt: string, ibmnValue: string | undefined): string {
  const reference = report.kdOrdBegriff ? ` KdOrdBegriff="${escapeXml(report.kdOrdBegriff)}"` : '';
  const attributes = `MeldUUID="${escapeXml(report.meldUuid)}"${reference} Erstellungszeitpunkt="${createdAt}"`;
  return report.kind === 'storno'
    ? `<verf:Meldung_139b_10 xsi:type="verf:Meldung_139b_10_StornoType" ${attributes} RefUUID="${escapeXml(report.refUuid)}"/>\n`
    : `<verf:Meldung_139b_10 xsi:type="verf:Meldung_139b_10_Type" ${attributes}>${contentXml(report, ibmnValue)}</verf:Meldung_139b_10>\n`;
}

/** Room for a batch of usual reports. */
const BYTES_PER_REPORT = 640;

/** Encodes report by report: one long text would first be copied whole, at two bytes a character if one name needs that. */
function batchXml(reports: readonly IdentifiedReport[], ibmnValue: string | undefined): Buffer {
  let bytes = Buffer.allocUnsafe(reports.length * BYTES_PER_REPORT);
  let length = 0;
  let time = NaN;
  let createdAt = '';
  for (const report of reports) {
    // The reports of one import mostly share their timestamp.
    if (report.createdAt.getTime() !== time) {
      time = report.createdAt.getTime();
      createdAt = report.createdAt.toISOString().replace('.000Z', 'Z');
    }
    const xml = reportXml(report, createdAt, ibmnValue);
    const mostBytes = length + 3 * xml.length;
    if (mostBytes > bytes.length) bytes = Buffer.concat([bytes], 2 * mostBytes);
    length += bytes.write(xml, length);
  }
  return bytes.subarray(0, length);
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
    yield batchXml(reports, request.ibmnValue);
  }
  if (count === 0) throw new RangeError('A request needs at least one report.');
  yield Buffer.from(tail);
}

/**
 * The whole Meldedatei, validated; throws a SchemaViolation. Validating takes about as long as all the rest, in
 * another process, so `meanwhile` may use the time. It gets bytes that can still turn out to be invalid.
 */
export async function buildRequest(
  request: Request,
  batches: ReportBatches,
  schemaPath: string = bundledSchema(),
  meanwhile?: (xml: Buffer) => Promise<void>,
): Promise<Buffer> {
  let xml = Buffer.alloc(0);
  let work: Promise<void> | undefined;
  // The validator starts up and takes in the bytes while the reports are still being read.
  async function* document(): AsyncGenerator<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of requestXml(request, batches)) {
      chunks.push(chunk);
      yield chunk;
    }
    // First let the validator hear that the document is complete.
    work = setImmediate().then(() => {
      xml = Buffer.concat(chunks.splice(0));
      return meanwhile?.(xml);
    });
    // Awaited below. Until then its failure must not count as unhandled.
    work.catch(() => undefined);
  }
  const problems = await validateXml(document(), schemaPath).finally(() => work);
  if (problems.length === 0) return xml;
  const lines = xml.toString().split('\n');
  const reportIn = (line: number | null): string | null =>
    /^<verf:Meldung_139b_10 .*?MeldUUID="([^"]*)"/.exec(lines[(line ?? 0) - 1] ?? '')?.[1] ?? null;
  throw new SchemaViolation(
    schemaPath,
    problems.map((found) => ({ ...found, meldUuid: reportIn(found.line) })),
  );
}
