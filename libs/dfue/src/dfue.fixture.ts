// Makes keys, and writes the files that the library only reads. All names are invented. RSA is OpenSSL's here.
import {
  constants,
  createCipheriv,
  createHash,
  createHmac,
  generateKeyPairSync,
  pbkdf2Sync,
  privateEncrypt,
  publicEncrypt,
} from 'node:crypto';
import { Dfp } from './dfp.js';

const latin1 = (text, length = text.length) => Buffer.from(text.padEnd(length), 'latin1');
const right = (bytes, length) => Buffer.concat([Buffer.alloc(length - bytes.length), bytes]);
const raw = (key) => ({ key, padding: constants.RSA_NO_PADDING });

export function makeKey(version, owner, bits = version === 'A004' ? 1024 : 768) {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: bits });
  const jwk = Object.entries(privateKey.export({ format: 'jwk' }));
  const numbers = Object.fromEntries(jwk.map(([name, value]) => [name, Buffer.from(value, 'base64url')]));
  const letter = Buffer.concat([right(numbers.e, 128), right(numbers.n, 128)]);
  const hash = (version === 'A004' ? createHash('ripemd160') : new Dfp()).update(letter).digest();
  return { version, owner, bits, privateKey, numbers, hash };
}

export function publicKeyFile(
  { version, owner, bits, numbers, hash },
  { customer = false, size = 512 } = {},
) {
  const length = latin1(String(bits).padStart(4, '0'));
  const start = latin1(`${version}${customer ? '03' : ''}${owner.padEnd(8)}`);
  const end = version === 'V001' ? [hash, latin1('05')] : [];
  const fields = [start, length, right(numbers.e, 128), length, right(numbers.n, 128), ...end];
  return Buffer.concat([...fields, latin1('', 512)], size);
}

export const SIGNED_AT = '20120301 101500 ';

/** `alter` may change the block before it is signed. */
export function signatureRecord(
  key,
  content,
  { userId = key.owner, hashAll = false, alter = undefined } = {},
) {
  const hashed = hashAll ? content : content.filter((byte) => ![0x0d, 0x0a, 0x1a].includes(byte));
  const size = key.numbers.n.length;
  let block;
  if (key.version === 'A003') {
    block = right(Buffer.concat([new Dfp().update(hashed).digest(), latin1(SIGNED_AT)]), size);
  } else {
    const hash = createHash('ripemd160').update(hashed).digest();
    block = right(Buffer.concat([Buffer.of(1), latin1('8 random'), hash, Buffer.of(0xbc)]), size);
    block[0] = 0x60;
  }
  alter?.(block);
  const head = latin1(`${key.version}${String(key.bits).padStart(4, '0')}IZV`);
  const names = [
    latin1(userId, 8),
    latin1('C:\\DTAUS\\LOHN.DTA', 128),
    latin1(`20120229 170000 ${SIGNED_AT}`),
  ];
  return Buffer.concat([head, right(privateEncrypt(raw(key.privateKey), block), 128), ...names], 512);
}

export function encryptedFile(key, content, padding = 8 - (content.length % 8)) {
  const desKey = latin1('\0sixteen bytes..');
  const cipher = createCipheriv('des-ede-cbc', desKey, Buffer.alloc(8)).setAutoPadding(false);
  const padded = Buffer.concat([content, right(Buffer.of(padding), 8 - (content.length % 8))]);
  const encryptedKey = publicEncrypt(raw(key.privateKey), right(desKey, key.numbers.n.length));
  const header = [
    latin1(`V0010256KUNDE1  ${key.owner}`, 24),
    right(encryptedKey, 128),
    key.hash,
    latin1('', 88),
  ];
  return Buffer.concat([...header, cipher.update(padded)]);
}

const int = (value) => Buffer.of(value & 0xff, value >> 8);
const sized = (bytes) => Buffer.concat([int(bytes.length), bytes]);
const number = (bytes) => sized(Buffer.from(bytes).reverse());
const field = (tag, ...parts) => Buffer.concat([latin1(tag), sized(Buffer.concat(parts))]);

/** `keys` are the user's, each `{ key, type, version }`; `secret` is another key whose private part is stored. */
export function rdhFile({
  password,
  keys,
  bankKey,
  blz = '37040044',
  userId = 'ANNA',
  profile = 2,
  iterations = 10,
}) {
  const [hash, macBytes] = profile === 2 ? ['sha1', 20] : ['sha256', 32];
  const salt = latin1('salt', 20);
  const derived = pbkdf2Sync(password, salt, iterations, 32, hash);
  const entries = keys.map(({ key, type, version, secret = key }) => {
    const { n, p, q, dp, dq } = secret.numbers;
    const cipher = createCipheriv('des-ede3-cbc', derived.subarray(0, 24), Buffer.alloc(8));
    // The last two numbers stand in for Ap and Aq, which no reader needs.
    const encrypted = Buffer.concat([
      cipher.update(Buffer.concat([n, p, q, dp, dq, n, n].map(number))),
      cipher.final(),
    ]);
    return field(
      'SE',
      Buffer.of(2, type),
      int(profile),
      int(version),
      ...[key.numbers.e, key.numbers.n, encrypted].map(number),
    );
  });
  const bank = latin1(`280${blz}`, 33);
  const names = [latin1('Musterbank Köln', 60), latin1(userId, 30), latin1('KUNDE1', 30), latin1('0', 30)];
  const data = field(
    'KD',
    bank,
    ...names,
    Buffer.of(2),
    latin1('fints.musterbank.example', 50),
    int(42),
    Buffer.of(0x14),
  );
  const body = Buffer.concat([
    field('VN', ...(profile === 2 ? [] : [int(profile)]), int(1), salt, int(iterations), int(0)),
    field('KV', data, ...entries),
    field(
      'ÖS',
      bank,
      Buffer.of(2, 0),
      int(7),
      int(profile),
      latin1('BANK', 30),
      number(bankKey.numbers.n),
      number(bankKey.numbers.e),
    ),
    field('RD', latin1('20120301101500')),
  ]);
  return Buffer.concat([
    body,
    field('DM', createHmac(hash, derived.subarray(0, macBytes)).update(body).digest()),
  ]);
}

export const UPLOAD = 'Datei zur Bank uebertragen';
export const CHECK = 'Unterschriftspruefung [21]';

/** An entry of a customer log. `more` are the lines below the result. */
export const logEntry = (action, order, result, ...more) =>
  [
    `01.03.12 10:15:00     ${action}`,
    '         Hostname   : MUSTER',
    `         Auftrag    : ${'Inlandszahlungsverkehrsdatei'.padEnd(42)}${order}`,
    '         Teilnehmer : ANNA Anna Beispiel',
    `         Ergebnis   : ${result}`,
    ...more.map((line) => `         ${line}`),
    '',
    '',
  ].join('\r\n');
