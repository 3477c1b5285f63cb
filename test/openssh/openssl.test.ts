import { certificateStatus, readKey, signDocument } from 'ibanwerk/elma';
import { fileSource } from 'ibanwerk/files';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../harness/cli.js';

const VERIFY =
  'dgst -sha256 -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:32 -verify public.pem -signature a.sig a.xml';

function withKey(algorithm = 'rsa') {
  const cwd = scratchFolder();
  const path = (name: string) => join(cwd, name);
  const openssl = (words: string, ...more: string[]) =>
    execFileSync('openssl', [...words.split(' '), ...more], { cwd, encoding: 'utf8', stdio: 'pipe' });
  openssl(
    `req -x509 -newkey ${algorithm} -pkeyopt rsa_keygen_bits:2048 -nodes -days 30 -subj /CN=invented -keyout key.pem -out cert.pem`,
  );
  openssl('pkey -in key.pem -pubout -out public.pem');

  /** Signs with the key that we read from a file, and has openssl verify that against the original key. */
  async function expectUsable(file: string, password?: string) {
    const key = readKey(readFileSync(path(file)), { password });
    writeFileSync(path('a.xml'), '<Müller/>'.repeat(100_000));
    writeFileSync(path('a.sig'), await signDocument(fileSource(path('a.xml')), key.privateKey));
    expect(openssl(VERIFY)).toBe('Verified OK\n');
    return key;
  }
  return { path, openssl, expectUsable };
}

test('openssl verifies our signature, and not for another document', async () => {
  const { path, openssl, expectUsable } = withKey();
  await expectUsable('key.pem');
  writeFileSync(path('a.xml'), '<Meier/>');
  expect(() => openssl(VERIFY)).toThrow(
    expect.objectContaining({ stdout: expect.stringMatching(/^Verification failure/i) }),
  );
});

const FORMS = {
  AES: [],
  'legacy RC2 and 3DES': ['-legacy'],
  'AES and 3DES mixed': ['-certpbe', 'PBE-SHA1-3DES', '-macalg', 'sha512'],
};
const CASES = Object.entries(FORMS).flatMap(([form, flags]) =>
  ['plain', 'Größe & 5 €', ''].map((password) => ({ form, flags, password })),
);

test.each(CASES)('a .pfx in $form with the password $password', async ({ flags, password }) => {
  const { path, openssl, expectUsable } = withKey();
  openssl(
    'pkcs12 -export -inkey key.pem -in cert.pem -name signaturekey -out a.pfx -passout',
    `pass:${password}`,
    ...flags,
  );
  const key = await expectUsable('a.pfx', password);
  expect(certificateStatus(key, new Date(Date.now() + 3_600_000))).toMatchObject({
    state: 'ends-soon',
    daysLeft: 29,
  });
  expect(() => readKey(readFileSync(path('a.pfx')), { password: 'wrong' })).toThrow('password is wrong');
});

test.each(['rsa', 'rsa-pss'])(
  'an %s key, from a .pfx and from the PEM that openssl unpacks',
  async (algorithm) => {
    const { openssl, expectUsable } = withKey(algorithm);
    openssl('pkcs12 -export -inkey key.pem -in cert.pem -name signaturekey -out a.pfx -passout pass:a');
    openssl('pkcs12 -in a.pfx -passin pass:a -passout pass:Bär -out bags.pem');
    for (const key of [await expectUsable('a.pfx', 'a'), await expectUsable('bags.pem', 'Bär')])
      expect([key.privateKey.asymmetricKeyType, key.certificate?.subject]).toEqual(['rsa', 'CN=invented']);
  },
);
