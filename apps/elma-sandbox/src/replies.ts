import { randomBytes, randomUUID } from 'node:crypto';
import { FEEDBACK, envelopeFrame, type Header, type Procedure } from 'ibanwerk/elma';
import { RECORDS, element, escapeXml, leaf, serializeXml, type XmlNode } from 'ibanwerk/files';
import type { Account } from './formal-checks.js';
import type { Message, Report, Request } from './request.js';

export const ANSWER = 'IBANMeldungRM';

/** The upload that is replied to. */
export interface Occasion {
  readonly account: Account;
  readonly id: string;
  readonly receivedAt: Date;
  readonly now: Date;
}

/** A file's text, in pieces. It can be gone through more than once. */
export type Reply = () => Iterable<string>;

const PROCEDURE: Procedure = {
  version: '1.0.0',
  namespaces: { verf: 'http://www.itzbund.de/iban/01.00', k: 'http://www.itzbund.de/iban/std/01.00' },
};
const RECORDS_PER_PIECE = 100;

const tagged = (name: string, text: string | undefined): string =>
  text ? `<${name}>${escapeXml(text)}</${name}>` : '';

function reply<T>(
  { account, id, receivedAt, now }: Occasion,
  dataType: string,
  payload: XmlNode,
  records: readonly T[],
  xmlOf: (record: T) => string,
): Reply {
  const header: Header = {
    dataType,
    environment: account.environment,
    id: randomUUID(),
    createdAt: now,
    reply: { referenceId: id, outgoingId: randomBytes(16).toString('hex'), receivedAt, processedAt: now },
  };
  const { head, tail } = envelopeFrame(header, PROCEDURE, payload);
  return function* () {
    yield head;
    for (let at = 0; at < records.length; at += RECORDS_PER_PIECE) {
      const piece = records.slice(at, at + RECORDS_PER_PIECE);
      yield piece.map((record) => `${xmlOf(record)}\n`).join('');
    }
    yield tail;
  };
}

/** The payload is our invention: the handbook does not describe it. */
export function feedback(occasion: Occasion, status: string, faults: readonly string[] = []): Reply {
  const payload = element('elan:Feedback', {}, [leaf('elan:Status', status), RECORDS]);
  return reply(occasion, FEEDBACK, payload, faults, (fault) => tagged('elan:Fehler', fault));
}

function answerList({ uuid, ordBegriff }: Request): XmlNode {
  const list = element('verf:Liste_139b_10_ANTW', { UUID: uuid, OrdBegriff: ordBegriff }, [RECORDS]);
  return element('verf:IBANRoot', {}, [list]);
}

/** Handbook 4.2.1. */
export function errorAnswer(occasion: Occasion, request: Request, text: string): Reply {
  const error = element('verf:Fehler', {}, [leaf('verf:Nachricht', text)]);
  return reply(occasion, ANSWER, answerList(request), [error], serializeXml);
}

export interface Verdict {
  readonly message: Message;
  readonly code: string;
}

function mirror(report: Report): string {
  const account =
    report.iban === undefined
      ? ''
      : `<verf:Kontoangabe>${tagged('k:IBAN', report.iban)}${tagged('k:BIC', report.bic)}</verf:Kontoangabe>`;
  return (
    tagged('verf:IdNr', report.idNr) +
    tagged('verf:GebDt', report.birthDate) +
    tagged('verf:Nachname', report.lastName) +
    tagged('verf:Vorname', report.firstName) +
    account +
    tagged('verf:Ausnahmebegruendung', report.ausnahmebegruendung) +
    tagged('verf:Leermeldungsgrund', report.leermeldungsgrund)
  );
}

/** Handbook 4.2.2: the answer to a report mirrors its data. Templates, since nodes for 50,000 records take long. */
function protokoll({ message, code }: Verdict): string {
  const { uuid, kdOrdBegriff } = message;
  const [type, mirrored] = message.kind === 'storno' ? ['StornoType', ''] : ['Type', mirror(message)];
  const reference = kdOrdBegriff === undefined ? '' : ` KdOrdBegriff="${escapeXml(kdOrdBegriff)}"`;
  const attributes = `xsi:type="verf:Protokoll_139b_10_${type}" MeldUUID="${escapeXml(uuid)}"${reference}`;
  return `<verf:Protokoll_139b_10 ${attributes}>${tagged('verf:AllgRC', code)}${mirrored}</verf:Protokoll_139b_10>`;
}

export function answer(occasion: Occasion, request: Request, verdicts: readonly Verdict[]): Reply {
  return reply(occasion, ANSWER, answerList(request), verdicts, protokoll);
}
