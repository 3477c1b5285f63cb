import { randomBytes, randomUUID } from 'node:crypto';
import { FEEDBACK, envelopeFrame, type Header, type Procedure } from 'ibanwerk/elma';
import { RECORDS, element, leaf, serializeXml, type XmlNode } from 'ibanwerk/files';
import type { Account } from './formal-checks.js';
import type { Message, Request } from './request.js';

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
const RECORDS_PER_PIECE = 500;

function reply<T>(
  { account, id, receivedAt, now }: Occasion,
  dataType: string,
  payload: XmlNode,
  records: readonly T[],
  nodeOf: (record: T) => XmlNode,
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
      yield piece.map((record) => `${serializeXml(nodeOf(record))}\n`).join('');
    }
    yield tail;
  };
}

/** The payload is our invention: the handbook does not describe it. */
export function feedback(occasion: Occasion, status: string, faults: readonly string[] = []): Reply {
  const payload = element('elan:Feedback', {}, [leaf('elan:Status', status), RECORDS]);
  return reply(occasion, FEEDBACK, payload, faults, (fault) => element('elan:Fehler', {}, fault));
}

function answerList({ uuid, ordBegriff }: Request): XmlNode {
  const list = element('verf:Liste_139b_10_ANTW', { UUID: uuid, OrdBegriff: ordBegriff }, [RECORDS]);
  return element('verf:IBANRoot', {}, [list]);
}

/** Handbook 4.2.1. */
export function errorAnswer(occasion: Occasion, request: Request, text: string): Reply {
  const error = element('verf:Fehler', {}, [leaf('verf:Nachricht', text)]);
  return reply(occasion, ANSWER, answerList(request), [error], (node) => node);
}

export interface Verdict {
  readonly message: Message;
  readonly code: string;
}

/** Handbook 4.2.2: the answer to a report mirrors its data. */
function protokoll({ message, code }: Verdict): XmlNode {
  const node = (type: string, mirrored: (XmlNode | null)[]): XmlNode =>
    element(
      'verf:Protokoll_139b_10',
      { 'xsi:type': type, MeldUUID: message.uuid, KdOrdBegriff: message.kdOrdBegriff },
      [leaf('verf:AllgRC', code), ...mirrored],
    );
  if (message.kind === 'storno') return node('verf:Protokoll_139b_10_StornoType', []);
  const account = [leaf('k:IBAN', message.iban), leaf('k:BIC', message.bic)];
  return node('verf:Protokoll_139b_10_Type', [
    leaf('verf:IdNr', message.idNr),
    leaf('verf:GebDt', message.birthDate),
    leaf('verf:Nachname', message.lastName),
    leaf('verf:Vorname', message.firstName),
    message.iban === undefined ? null : element('verf:Kontoangabe', {}, account),
    leaf('verf:Ausnahmebegruendung', message.ausnahmebegruendung),
    leaf('verf:Leermeldungsgrund', message.leermeldungsgrund),
  ]);
}

export function answer(occasion: Occasion, request: Request, verdicts: readonly Verdict[]): Reply {
  return reply(occasion, ANSWER, answerList(request), verdicts, protokoll);
}
