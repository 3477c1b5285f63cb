// Invented data, written as text in the handbook's shape and not by libs/kowa, which the sandbox is to judge.
import { randomUUID } from 'node:crypto';
import type { Parcel } from 'ibanwerk/elma';
import { bufferSource, readXml } from 'ibanwerk/files';
import type { SandboxOptions } from '../../apps/elma-sandbox/src/sandbox.js';
import { connect, testSandbox } from '../harness/sandbox.js';

export const NOW = '2026-03-01T12:00:00Z';
export const BANK = '98765432114';
export const OTHER = '12345678995';
export const IBAN = 'DE89370400440532013000';

export const account = (iban: string, bic?: string) =>
  `<v:Kontoangabe><k:IBAN>${iban}</k:IBAN>${bic ? `<k:BIC>${bic}</k:BIC>` : ''}</v:Kontoangabe>`;

export const leer = (reason: string) => `<v:Leermeldungsgrund>${reason}</v:Leermeldungsgrund>`;

export function report({
  uuid = randomUUID() as string,
  at = NOW,
  idNr = '86095742719',
  born = '1970-04-03',
  name = 'Muster',
  content = account(IBAN),
} = {}) {
  const start = `<v:Meldung_139b_10 xsi:type="v:Meldung_139b_10_Type" MeldUUID="${uuid}" KdOrdBegriff="K-1" Erstellungszeitpunkt="${at}">`;
  return `${start}<v:IdNr>${idNr}</v:IdNr><v:GebDt>${born}</v:GebDt><v:Nachname>${name}</v:Nachname><v:Vorname>Gabi</v:Vorname>${content}</v:Meldung_139b_10>`;
}

export const storno = (ref: string, { uuid = randomUUID() as string, at = NOW } = {}) =>
  `<v:Meldung_139b_10 xsi:type="v:Meldung_139b_10_StornoType" MeldUUID="${uuid}" Erstellungszeitpunkt="${at}" RefUUID="${ref}"/>`;

export const party = (role: 'Melder' | 'Dienstleister', number = BANK, name = 'Musterbank AG') => `
  <v:${role} xsi:type="v:Melder_139b_10_NichtNatuerlich_Type">
    <v:Zulassungsnummer>${number}</v:Zulassungsnummer>
    <v:Adresse xsi:type="k:InlandsAdresse"><k:Ort>Berlin</k:Ort><k:Plz>10115</k:Plz></v:Adresse>
    <v:Email>meldewesen@musterbank.example</v:Email><v:Telefonnummer>030/1234567</v:Telefonnummer>
    <v:Name>${name}</v:Name>
  </v:${role}>`;

export const requestXml = (
  id: string,
  records: string[],
  parties = party('Melder'),
) => `<?xml version="1.0" encoding="UTF-8"?>
<ELMA xmlns="http://www.itzbund.de/elan" xmlns:e="http://www.itzbund.de/elan/elemente"
  xmlns:v="http://www.itzbund.de/iban/01.00" xmlns:k="http://www.itzbund.de/iban/std/01.00"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" elmaVersion="2" verfVersion="1.0.0">
  <e:ELMAHeader>
    <e:Transportweg><e:Datenart>IBANMeldung</e:Datenart><e:Umgebung>TEST</e:Umgebung></e:Transportweg>
    <e:Identifizierung><e:EingangsID>${id}</e:EingangsID></e:Identifizierung>
    <e:Zeitpunkte><e:Erstellung>${NOW}</e:Erstellung></e:Zeitpunkte>
  </e:ELMAHeader>
  <v:IBANRoot><v:Liste_139b_10 UUID="${randomUUID()}" OrdBegriff="Probe">${parties}
${records.join('\n')}
  </v:Liste_139b_10></v:IBANRoot>
</ELMA>
`;

type Changes = { parties?: string; edit?: (xml: string) => string | Buffer; parcel?: Partial<Parcel> };

/** A sandbox whose clock stands at NOW, and a client for it. */
export async function rehearsal(options: Partial<SandboxOptions> = {}) {
  const sandbox = await testSandbox({ now: () => new Date(NOW), ...options });
  const { account, transport } = await connect({
    ...sandbox.elma,
    sftp: { ...sandbox.elma.sftp, attempts: 50, backOff: '0ms' },
  });

  async function send(records: string[], { parties, edit = (xml) => xml, parcel: changes }: Changes = {}) {
    const id = randomUUID();
    const content = Buffer.from(edit(requestXml(id, records, parties)));
    const document = bufferSource('upload', content);
    const signature = await account.sign(document);
    const parcel = {
      names: account.fileNames('IBANMeldung', id),
      document,
      bytes: content.length,
      signature,
      ...changes,
    };
    await transport.stage(parcel);
    await transport.commit(parcel);
    await sandbox.idle();
    return id;
  }

  async function receive() {
    const replies = [];
    for (const file of await transport.list()) {
      const source = bufferSource(file.name, (await transport.fetch(file))!);
      await transport.remove(file);
      const list = (await readXml(source)).child('IBANRoot', 'Liste_139b_10_ANTW');
      const codes = list?.all('Protokoll_139b_10').map((record) => record.value('AllgRC'));
      replies.push({ name: file.name, source, list, codes });
    }
    return replies;
  }

  async function codesOf(records: string[], changes?: Changes) {
    await send(records, changes);
    return (await receive()).flatMap(({ codes }) => codes ?? []);
  }
  return { sandbox, send, receive, codesOf };
}
