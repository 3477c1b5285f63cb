import fc from 'fast-check';
import { RECORDS, bufferSource, element, readXml } from 'ibanwerk/files';
import { describe, expect, test } from 'vitest';
import { ENVIRONMENTS, classifyDownload, envelopeFrame, readHeader, type Header } from './envelope.js';
import { DEFAULT_FEEDBACK_RULES, readFeedback } from './feedback.js';
import { fileNames } from './file-names.js';

const ID = '0b1c7a52-41de-4c3f-9a77-5d2e8f60c9ab';

function written(header: Header) {
  const procedure = { version: '2.1.0', namespaces: { p: 'urn:example' } };
  const { head, tail } = envelopeFrame(header, procedure, element('p:Root', {}, [RECORDS]));
  return bufferSource('a.xml', `${head}<p:Record/>${tail}`);
}

const received = (dataType: string, payload = '') =>
  bufferSource(
    'any name',
    `<x:ELMA xmlns:x="http://www.itzbund.de/elan" xmlns="http://www.itzbund.de/elan/elemente"><ELMAHeader>
      <Transportweg><Datenart> ${dataType} </Datenart><Umgebung>TEST</Umgebung></Transportweg>
      <Identifizierung><BezugsID>${ID.toUpperCase()}</BezugsID></Identifizierung>
    </ELMAHeader>${payload}</x:ELMA>`,
  );

describe('the envelope', () => {
  test('has the account first, and the payload after the header', async () => {
    const createdAt = new Date('2026-03-01T12:00:00.789Z');
    const root = await readXml(
      written({ accountId: '0123456789', dataType: 'A', environment: 'TEST', id: ID, createdAt }),
    );
    expect([root.namespace, root.attributes]).toEqual([
      'http://www.itzbund.de/elan',
      { elmaVersion: '2', verfVersion: '2.1.0' },
    ]);
    const names = root.child('ELMAHeader')?.children.map(({ name }) => name);
    expect(names).toEqual(['BenutzerkontoID', 'Transportweg', 'Identifizierung', 'Zeitpunkte']);
    expect(root.value('ELMAHeader', 'Zeitpunkte', 'Erstellung')).toBe('2026-03-01T12:00:00Z');
    expect(root.child('Root', 'Record')?.namespace).toBe('urn:example');
  });

  test('reads back as it was written', () => {
    const headers = fc.record({
      accountId: fc.option(fc.stringMatching(/^\d{10}$/), { nil: undefined }),
      dataType: fc.string({ minLength: 1 }).filter((text) => text === text.trim()),
      environment: fc.constantFrom(...ENVIRONMENTS),
      id: fc.uuid(),
    });
    return fc.assert(
      fc.asyncProperty(headers, async (header) => {
        const read = await readHeader(written({ ...header, createdAt: new Date(0) }));
        expect(read).toEqual({
          ...header,
          accountId: header.accountId ?? null,
          referenceId: null,
          createdAt: '1970-01-01T00:00:00Z',
        });
      }),
    );
  });
});

describe('a download', () => {
  test.each([
    ['Feedback', 'feedback'],
    ['FEEDBACK', 'feedback'],
    ['AnyRM', 'message'],
  ])('with the Datenart %s is %s', async (dataType, kind) => {
    expect(await classifyDownload(received(dataType))).toMatchObject({
      kind,
      header: { dataType, referenceId: ID },
    });
  });

  test('can be matched to its upload even if its payload is broken', async () => {
    expect(await classifyDownload(received('AnyRM', '<open>'))).toMatchObject({
      header: { referenceId: ID },
    });
  });

  test.each([
    ['', 'bad-xml'],
    ['%PDF-1.7', 'bad-xml'],
    ['<html/>', 'not-elma'],
    ['<a><ELMA><ELMAHeader/></ELMA></a>', 'not-elma'],
    ['<ELMA><ELMAHeader/></ELMA>', 'not-elma'],
    ['<!DOCTYPE ELMA><ELMA/>', 'doctype'],
  ])('of %j is unreadable', async (content, code) => {
    expect(await classifyDownload(bufferSource('a', content))).toMatchObject({
      kind: 'unreadable',
      problem: { code },
    });
  });

  test('of any bytes is unreadable, and no crash', () =>
    fc.assert(
      fc.asyncProperty(fc.uint8Array(), async (bytes) => {
        expect((await classifyDownload(bufferSource('a', Buffer.from(bytes)))).kind).toBe('unreadable');
      }),
    ));
});

describe('feedback', () => {
  test.each([
    ['<Status>angenommen</Status>', 'accepted'],
    ['<A Status="ABGELEHNT"/>', 'rejected'],
    ['', 'unclear'],
    ['<Status/>', 'unclear'],
    ['<Status>NICHT ANGENOMMEN</Status>', 'unclear'],
    ['<AlterStatus>ANGENOMMEN</AlterStatus>', 'unclear'],
    ['<Status>ANGENOMMEN</Status><Status>ABGELEHNT</Status>', 'unclear'],
  ])('%j is %s', async (payload, verdict) => {
    expect((await readFeedback(received('Feedback', payload))).verdict).toBe(verdict);
  });

  test('is read by the rules given, and keeps every leaf', async () => {
    const source = received(
      'Feedback',
      '<Ergebnis art="formal"><Code>0</Code></Ergebnis><Hinweis><Code>7</Code><Text>a &amp; b</Text></Hinweis>',
    );
    const rules = { ...DEFAULT_FEEDBACK_RULES, statusElement: 'Ergebnis/Code', accepted: ['0'] };
    expect(await readFeedback(source, rules)).toMatchObject({
      verdict: 'accepted',
      fields: [
        { name: 'Ergebnis/art', text: 'formal' },
        { name: 'Ergebnis/Code', text: '0' },
        { name: 'Hinweis/Code', text: '7' },
        { name: 'Hinweis/Text', text: 'a & b' },
      ],
    });
  });
});

test('file names follow their pattern, and never hold a path', () => {
  const parts = { dataType: 'Art', accountId: '0123456789', id: ID };
  expect(fileNames(parts)).toEqual({
    document: `Art.0123456789.${ID}.xml`,
    signature: `Art.0123456789.${ID}.sig`,
  });
  expect(fileNames(parts, { pattern: 'm_{id}.xml', signature: 'append' }).signature).toBe(`m_${ID}.xml.sig`);
  expect(() => fileNames({ ...parts, id: '../x' })).toThrow(RangeError);
});
