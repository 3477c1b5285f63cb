import { InputError, inSmallChunks, readXmlRecords, type Source, type XmlElement } from 'ibanwerk/files';

/** A Meldung_139b_10, with its values as they were written. */
export type Message = Report | Storno;

interface MessageBase {
  readonly uuid: string;
  readonly kdOrdBegriff: string | undefined;
  /** Erstellungszeitpunkt, in milliseconds. */
  readonly createdAt: number;
}

export interface Report extends MessageBase {
  readonly kind: 'report';
  readonly idNr: string;
  readonly birthDate: string;
  readonly lastName: string;
  readonly firstName: string | undefined;
  readonly iban: string | undefined;
  readonly bic: string | undefined;
  readonly ausnahmebegruendung: string | undefined;
  readonly leermeldungsgrund: string | undefined;
}

export interface Storno extends MessageBase {
  readonly kind: 'storno';
  readonly refUuid: string;
}

export interface Party {
  /** The xsi:type, without its prefix. */
  readonly type: string;
  readonly zulassungsnummer: string;
  readonly name: string;
}

export interface Request {
  readonly uuid: string;
  readonly ordBegriff: string | undefined;
  readonly dienstleister: Party | undefined;
  /** Missing in a list of answers, which the schema lets through. */
  readonly melder: Party | undefined;
  readonly messages: readonly Message[];
}

const MAX_MESSAGES = 50_000;

/** A time without a zone is taken as UTC, whatever this machine's zone is. */
const instant = (text: string): number => Date.parse(/(Z|[+-]\d\d:\d\d)$/.test(text) ? text : `${text}Z`);

function readMessage(element: XmlElement): Message {
  const {
    MeldUUID: uuid = '',
    KdOrdBegriff: kdOrdBegriff,
    Erstellungszeitpunkt = '',
    RefUUID,
  } = element.attributes;
  const createdAt = instant(Erstellungszeitpunkt.trim());
  if (RefUUID !== undefined) return { kind: 'storno', uuid, kdOrdBegriff, createdAt, refUuid: RefUUID };
  const account = element.child('Kontoangabe');
  return {
    kind: 'report',
    uuid,
    kdOrdBegriff,
    createdAt,
    idNr: element.child('IdNr')?.text ?? '',
    birthDate: element.child('GebDt')?.text ?? '',
    lastName: element.child('Nachname')?.text ?? '',
    firstName: element.child('Vorname')?.text,
    iban: account?.child('IBAN')?.text,
    bic: account?.child('BIC')?.text,
    ausnahmebegruendung: element.child('Ausnahmebegruendung')?.text,
    leermeldungsgrund: element.child('Leermeldungsgrund')?.text,
  };
}

/** In V8, a string that was cut from a piece of the file keeps that whole piece in memory. These copies do not. */
const detached = (messages: Message[]): Message[] => JSON.parse(JSON.stringify(messages)) as Message[];

function readParty(element: XmlElement | undefined): Party | undefined {
  return (
    element && {
      type: element.attributes.type?.trim().replace(/^.*:/, '') ?? '',
      zulassungsnummer: element.value('Zulassungsnummer') ?? '',
      name: element.value('Name') ?? '',
    }
  );
}

/** Throws an InputError unless the XML is well-formed and free of a DOCTYPE. The schema is checked afterwards. */
export async function readRequest(source: Source): Promise<Request> {
  const messages: Message[] = [];
  let list: XmlElement | undefined;
  const isRecord = ({ name }: XmlElement): boolean =>
    name === 'Meldung_139b_10' || name === 'Protokoll_139b_10';
  for await (const elements of readXmlRecords(inSmallChunks(source), isRecord)) {
    const root = elements.find(({ parent }) => !parent);
    if (root) list = root.child('IBANRoot')?.children[0];
    const found = elements.filter(({ name, parent }) => parent && name === 'Meldung_139b_10');
    messages.push(...detached(found.map(readMessage)));
    if (messages.length > MAX_MESSAGES)
      throw new InputError(source.name, 'limit', `the file has more than ${MAX_MESSAGES} records`);
  }
  return {
    uuid: list?.attributes.UUID ?? '',
    ordBegriff: list?.attributes.OrdBegriff,
    dienstleister: readParty(list?.child('Dienstleister')),
    melder: readParty(list?.child('Melder')),
    messages,
  };
}
