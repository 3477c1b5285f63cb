import {
  DEFAULT_LIMITS,
  InputError,
  element,
  inSmallChunks,
  leaf,
  readXmlRecords,
  xmlFrame,
  type Limits,
  type Problem,
  type Source,
  type XmlElement,
  type XmlNode,
} from 'ibanwerk/files';

export const ENVIRONMENTS = ['TEST', 'PRODUKTION'] as const;
export type Environment = (typeof ENVIRONMENTS)[number];

/** The Datenart of ELMA's own verdict on an upload. All others belong to a procedure. */
export const FEEDBACK = 'Feedback';

/** The ELMAHeader of a file to be written (handbook 2.3.2). */
export interface Header {
  /** BenutzerkontoID; left out if undefined. */
  readonly accountId?: string;
  /** Datenart */
  readonly dataType: string;
  /** Umgebung */
  readonly environment: Environment;
  /** EingangsID, which is also the DateiID in the file's name. */
  readonly id: string;
  /** Erstellung */
  readonly createdAt: Date;
  /** Only in files from the BZSt. */
  readonly reply?: {
    /** BezugsID */
    readonly referenceId: string;
    /** AusgangsID */
    readonly outgoingId: string;
    /** Eingang */
    readonly receivedAt: Date;
    /** Verarbeitung */
    readonly processedAt: Date;
  };
}

/** What a procedure adds to the root element. The prefixes `n1`, `elan` and `xsi` are taken, and declared. */
export interface Procedure {
  /** verfVersion */
  readonly version: string;
  /** The payload's namespaces, by prefix. */
  readonly namespaces: Readonly<Record<string, string>>;
}

/** An ELMAHeader as others wrote it. UUIDs are in lower case. */
export interface ReceivedHeader {
  readonly accountId: string | null;
  readonly dataType: string;
  readonly environment: string | null;
  readonly id: string | null;
  /** BezugsID: the `id` of the upload that this file replies to. */
  readonly referenceId: string | null;
  /** Erstellung, as written. */
  readonly createdAt: string | null;
}

export type Download =
  /** `message` is a file of a procedure; `header.dataType` says which. */
  | { readonly kind: 'feedback' | 'message'; readonly header: ReceivedHeader }
  | { readonly kind: 'unreadable'; readonly problem: Problem };

const timestamp = (time: Date | undefined): string | undefined => time?.toISOString().replace(/\.\d+Z$/, 'Z');

function headerNode({ accountId, dataType, environment, id, createdAt, reply }: Header): XmlNode {
  return element('elan:ELMAHeader', {}, [
    leaf('elan:BenutzerkontoID', accountId),
    element('elan:Transportweg', {}, [leaf('elan:Datenart', dataType), leaf('elan:Umgebung', environment)]),
    element('elan:Identifizierung', {}, [
      leaf('elan:EingangsID', id),
      leaf('elan:BezugsID', reply?.referenceId),
      leaf('elan:AusgangsID', reply?.outgoingId),
    ]),
    element('elan:Zeitpunkte', {}, [
      leaf('elan:Erstellung', timestamp(createdAt)),
      leaf('elan:Eingang', timestamp(reply?.receivedAt)),
      leaf('elan:Verarbeitung', timestamp(reply?.processedAt)),
    ]),
  ]);
}

/** The text before and after the place where `payload` holds `RECORDS`. */
export function envelopeFrame(
  header: Header,
  procedure: Procedure,
  payload: XmlNode,
): { head: string; tail: string } {
  const declarations = Object.entries(procedure.namespaces).map(
    ([prefix, uri]) => [`xmlns:${prefix}`, uri] as const,
  );
  const attributes = {
    'xmlns:n1': 'http://www.itzbund.de/elan',
    'xmlns:elan': 'http://www.itzbund.de/elan/elemente',
    ...Object.fromEntries(declarations),
    'xmlns:xsi': 'http://www.w3.org/2001/XMLSchema-instance',
    elmaVersion: '2',
    verfVersion: procedure.version,
  };
  return xmlFrame(element('n1:ELMA', attributes, [headerNode(header), payload]));
}

const isHeader = ({ name, parent }: XmlElement): boolean =>
  name === 'ELMAHeader' && parent?.name === 'ELMA' && parent.parent === null;

/** Reads no further than the header. Throws an InputError if there is none. */
export async function readHeader(source: Source, limits: Limits = DEFAULT_LIMITS): Promise<ReceivedHeader> {
  for await (const [header] of readXmlRecords(inSmallChunks(source), isHeader, limits)) {
    if (!header || !isHeader(header)) break;
    const value = (...path: string[]): string | null => header.value(...path) || null;
    const dataType = value('Transportweg', 'Datenart');
    if (!dataType) {
      const place = { line: header.line, field: 'Datenart' };
      throw new InputError(source.name, 'not-elma', 'the ELMAHeader names no Datenart', place);
    }
    return {
      accountId: value('BenutzerkontoID'),
      dataType,
      environment: value('Transportweg', 'Umgebung'),
      id: value('Identifizierung', 'EingangsID')?.toLowerCase() ?? null,
      referenceId: value('Identifizierung', 'BezugsID')?.toLowerCase() ?? null,
      createdAt: value('Zeitpunkte', 'Erstellung'),
    };
  }
  throw new InputError(source.name, 'not-elma', 'this is not an ELMA file: it has no ELMAHeader');
}

/** What a downloaded file is. Its content decides, since the names that the server gives are not published. */
export async function classifyDownload(source: Source, limits: Limits = DEFAULT_LIMITS): Promise<Download> {
  try {
    const header = await readHeader(source, limits);
    const isFeedback = header.dataType.toLowerCase() === FEEDBACK.toLowerCase();
    return { kind: isFeedback ? 'feedback' : 'message', header };
  } catch (error) {
    if (error instanceof InputError) return { kind: 'unreadable', problem: error.problem };
    throw error;
  }
}
