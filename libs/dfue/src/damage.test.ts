import fc from 'fast-check';
import { InputError, bufferSource } from 'ibanwerk/files';
import { expect, test } from 'vitest';
import * as make from './dfue.fixture.js';
import * as dfue from './index.js';

const key = make.makeKey('V001', 'MUSTER');
const rdh = make.rdhFile({ password: 'x', keys: [{ key, type: 0, version: 1 }], bankKey: key });
const content = Buffer.from('content');

const damage = (bytes) =>
  fc
    .tuple(fc.nat(bytes.length - 1), fc.nat(3), fc.uint8Array({ maxLength: 3 }), fc.boolean())
    .map(([at, dropped, added, cut]) =>
      Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(cut ? bytes.length : at + dropped)]),
    );

test.each([
  ['readSignatureFile', make.signatureRecord(make.makeKey('A003', 'ANNA'), content)],
  ['readPublicKeyFile', make.publicKeyFile(key, { customer: true })],
  ['readEncryptedHeader', make.encryptedFile(key, content)],
  ['readCustomerLog', Buffer.from(make.logEntry(make.CHECK, 'IZV A001', 'Fehler [25]').repeat(2))],
  ['readRdhFile', rdh],
])('%s gives a result or an InputError for any damage', (reader, bytes) =>
  fc.assert(
    fc.asyncProperty(damage(bytes), async (damaged) => {
      await dfue[reader](bufferSource('file', damaged)).catch((error) =>
        expect(error).toBeInstanceOf(InputError),
      );
    }),
  ),
);

test('with its password, no changed RDH file is accepted', () =>
  fc.assert(
    fc.asyncProperty(damage(rdh), async (damaged) => {
      // A change to the iterations is refused too, but may take seconds.
      fc.pre(!damaged.equals(rdh) && damaged.subarray(26, 30).equals(rdh.subarray(26, 30)));
      await expect(dfue.readRdhFile(bufferSource('file', damaged), 'x')).rejects.toBeInstanceOf(InputError);
    }),
  ));
