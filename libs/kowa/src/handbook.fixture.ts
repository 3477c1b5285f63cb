// XML in the shape of the handbook's examples (sections 3 and 4), with invented data. Our writer has no part in it.

export const LIST_UUID = '7d0c2f4e-91b3-4a65-8c17-52e9a0b4d3f6';
export const UPLOAD_ID = 'c3a8e1d0-5b72-4f94-a6e3-0d9c8b7a6f51';
export const REPORT_UUID = '1f6b9c3a-2d48-4e07-9a51-b8c7d6e5f403';
export const STORNO_UUID = '9e2d7a61-0c35-4b8f-b4d9-63a1f0e8c725';

const envelope = (dataType: string, ids: string, times: string, payload: string) =>
  `<?xml version="1.0" encoding="UTF-8"?>
<n1:ELMA xmlns:n1="http://www.itzbund.de/elan" xmlns:elan="http://www.itzbund.de/elan/elemente"
    xmlns:verf="http://www.itzbund.de/iban/01.00" xmlns:k="http://www.itzbund.de/iban/std/01.00"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" elmaVersion="2" verfVersion="1.0.0"
    xsi:schemaLocation="http://www.itzbund.de/elan ../ELMA_IBAN_1.0.0.xsd">
  <elan:ELMAHeader>
    <elan:Transportweg>
      <elan:Datenart>${dataType}</elan:Datenart>
      <elan:Umgebung>PRODUKTION</elan:Umgebung>
    </elan:Transportweg>
    <elan:Identifizierung>${ids}</elan:Identifizierung>
    <elan:Zeitpunkte><elan:Erstellung>2026-03-02T08:15:00Z</elan:Erstellung>${times}</elan:Zeitpunkte>
  </elan:ELMAHeader>
  <verf:IBANRoot>${payload}
  </verf:IBANRoot>
</n1:ELMA>`;

// As in the handbook, IdNr and IBAN have the right form but wrong check digits.
const PERSON = `
        <verf:IdNr>11122233344</verf:IdNr>
        <verf:GebDt>1981-06-24</verf:GebDt>
        <verf:Nachname>Schäfer</verf:Nachname>
        <verf:Vorname>Ute</verf:Vorname>
        <verf:Kontoangabe xmlns="http://www.itzbund.de/iban/01.00">
          <k:IBAN>DE00111122223333444455</k:IBAN>
        </verf:Kontoangabe>`;

export const REQUEST = envelope(
  'IBANMeldung',
  `<elan:EingangsID>${UPLOAD_ID}</elan:EingangsID>`,
  '',
  `
    <verf:Liste_139b_10 UUID="${LIST_UUID}" OrdBegriff="Probelauf">
      <verf:Dienstleister xsi:type="verf:Melder_139b_10_NichtNatuerlich_Type">
        <verf:Zulassungsnummer>12345678995</verf:Zulassungsnummer>
        <verf:Adresse xsi:type="k:InlandsAdresse">
          <k:Str>Am Rechenzentrum</k:Str><k:HausNr>7</k:HausNr><k:HausNrZu>c</k:HausNrZu>
          <k:Ort>Dresden</k:Ort><k:Plz>01067</k:Plz>
        </verf:Adresse>
        <verf:Email>betrieb@rechenzentrum.example</verf:Email>
        <verf:Telefonnummer>0351/1234-567</verf:Telefonnummer>
        <verf:Name>Rechenzentrum für Muster GmbH</verf:Name>
      </verf:Dienstleister>
      <verf:Melder xsi:type="verf:Melder_139b_10_NichtNatuerlich_Type">
        <verf:Zulassungsnummer>98765432114</verf:Zulassungsnummer>
        <verf:Adresse xsi:type="k:AuslandsAdresse">
          <k:Str> Probegasse</k:Str><k:HausNr>3</k:HausNr>
          <k:Ort> Wien</k:Ort><k:Plz>1010</k:Plz><k:StaatId>AT</k:StaatId>
        </verf:Adresse>
        <verf:Email>meldung@probebank.example</verf:Email>
        <verf:Telefonnummer>0043 - 1234567</verf:Telefonnummer>
        <verf:Name>Probebank</verf:Name>
      </verf:Melder>
      <!--eine Meldung und ein Storno-->
      <verf:Meldung_139b_10 xsi:type="verf:Meldung_139b_10_Type" MeldUUID="${REPORT_UUID}"
          KdOrdBegriff="K-1" Erstellungszeitpunkt="2026-03-01T10:00:00Z">${PERSON}
      </verf:Meldung_139b_10>
      <verf:Meldung_139b_10 xsi:type="verf:Meldung_139b_10_StornoType" MeldUUID="${STORNO_UUID}"
          KdOrdBegriff="K-2" Erstellungszeitpunkt="2026-03-01T11:00:00Z"
          RefUUID="5a4b3c2d-1e0f-4a9b-8c7d-6e5f4a3b2c1d"/>
    </verf:Liste_139b_10>`,
);

export const answerWith = (entries: string) =>
  envelope(
    'IBANMeldungRM',
    `<elan:EingangsID>2b9f4c60-7e13-4d58-b0a2-c4d6e8f01a39</elan:EingangsID>
      <elan:BezugsID>${UPLOAD_ID}</elan:BezugsID>
      <elan:AusgangsID>bz000probe000ausgang000000000001</elan:AusgangsID>`,
    '<elan:Eingang>2026-03-02T08:20:00Z</elan:Eingang><elan:Verarbeitung>2026-03-02T08:21:00Z</elan:Verarbeitung>',
    `
    <verf:Liste_139b_10_ANTW UUID="${LIST_UUID}" OrdBegriff="Probelauf">${entries}
    </verf:Liste_139b_10_ANTW>`,
  );

/** As in the handbook, the Storno is answered with a code of the other group. */
export const ANSWER = answerWith(`
      <verf:Protokoll_139b_10 xsi:type="verf:Protokoll_139b_10_Type" MeldUUID="${REPORT_UUID}" KdOrdBegriff="K-1">
        <verf:AllgRC>00</verf:AllgRC>${PERSON}
      </verf:Protokoll_139b_10>
      <verf:Protokoll_139b_10 xsi:type="verf:Protokoll_139b_10_StornoType" MeldUUID="${STORNO_UUID}" KdOrdBegriff="K-2">
        <verf:AllgRC>10</verf:AllgRC>
      </verf:Protokoll_139b_10>`);

export const FILE_ERROR = answerWith(
  `<verf:Fehler DatensatzUUID="${REPORT_UUID}"><verf:Nachricht>Melder unbekannt</verf:Nachricht></verf:Fehler>`,
);
