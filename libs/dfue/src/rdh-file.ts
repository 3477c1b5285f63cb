// The key file of FinTS (HBCI): "Format der RDH-2-Sicherheitsdiskette" 1.0, and RDH-10 as HBCI4Java writes it.
import { createHash, type KeyObject } from 'node:crypto';
import type { Source } from 'ibanwerk/files';
import { readWhole } from './fields.js';
import { RdhField } from './rdh-fields.js';
import { checkPassword, openPrivateKey } from './rdh-password.js';
import { requireKind } from './recognise.js';
import { bitLength, isRsaKey, letterBytes, type RsaPublicKey } from './rsa.js';

export interface RdhKey extends RsaPublicKey {
  readonly use: 'signing' | 'encryption';
  readonly number: number;
  readonly version: number;
  readonly bits: number;
  /** The hash that the INI letter shows, in hex. */
  readonly letterHash: string;
}

export interface RdhUserKey extends RdhKey {
  /** There is a lower version for this use, which stays in force until this one has been sent to the bank. */
  readonly pending: boolean;
  /** Null without the password. A KeyObject shows nothing of the key in JSON or in a log. */
  readonly privateKey: KeyObject | null;
}

export interface RdhBankKey extends RdhKey {
  /** 280 is Germany. */
  readonly country: string;
  readonly blz: string;
  readonly name: string;
}

/** A user's access to a bank (Kreditinstitutsverbindung). */
export interface RdhUser {
  readonly country: string;
  readonly blz: string;
  readonly bankName: string;
  readonly userId: string;
  readonly customerId: string;
  readonly systemId: string;
  readonly address: string;
  readonly signatureCounter: number;
  readonly status: readonly RdhStatus[];
  readonly keys: readonly RdhUserKey[];
}

export interface RdhFile {
  readonly profile: 'RDH-2' | 'RDH-10';
  /** The MAC was checked. Without the password it cannot be, and anybody may have changed the file. */
  readonly verified: boolean;
  /** `yyyy-mm-dd hh:mm:ss` */
  readonly changedAt: string;
  readonly users: readonly RdhUser[];
  readonly bankKeys: readonly RdhBankKey[];
}

/** From the lowest bit of the status byte upwards. */
const STATUS_BITS = [
  'user-keys-unsent',
  'iso-9796-annex-a',
  'bank-keys-validated',
  'new-encryption-key-unsent',
  'new-signing-key-unsent',
  'keys-locked',
  'key-change-interrupted',
] as const;

export type RdhStatus = (typeof STATUS_BITS)[number];

const PROFILES = {
  'RDH-2': { hash: 'sha1', macBytes: 20, letter: 'ripemd160' },
  'RDH-10': { hash: 'sha256', macBytes: 32, letter: 'sha256' },
} as const;

const MAX_KEY_BITS = 16_384;

/** With the password, this checks the MAC and opens the private keys. */
export async function readRdhFile(source: Source, password?: string): Promise<RdhFile> {
  await requireKind(source, 'rdh-keys');
  const bytes = await readWhole(source, 1024 * 1024, 'an RDH key file');
  const file = new RdhField(source.name, null, bytes);
  const { profile, salt, iterations } = readHeader(file.field('VN'));
  const [users, bankKeys] = [[...file.fields('KV')], [...file.fields('ÖS')]];
  const changedAt = file
    .field('RD')
    .text(14)
    .replace(/^(\d{4})(..)(..)(..)(..)(..)$/, '$1-$2-$3 $4:$5:$6');
  const covered = bytes.subarray(0, bytes.length - file.remaining);
  const { hash, macBytes } = PROFILES[profile];
  const macField = file.field('DM');
  const mac = macField.bytes(macBytes);
  macField.end();
  file.end();

  const protection = { hash, salt, iterations, covered, mac };
  const desKey = password === undefined ? null : await checkPassword(source.name, protection, password);
  const open: Opener = (key, encrypted) => desKey && openPrivateKey(source.name, key, encrypted, desKey);
  return {
    profile,
    verified: desKey !== null,
    changedAt,
    users: users.map((field) => readUser(field, profile, open)),
    bankKeys: bankKeys.map((field) => readBankKey(field, profile)),
  };
}

type Profile = RdhFile['profile'];
type Opener = (key: RsaPublicKey, encrypted: Buffer) => KeyObject | null;

/** The header of RDH-10 is two bytes longer, and begins with the profile's number. */
function readHeader(field: RdhField): { profile: Profile; salt: Buffer; iterations: number } {
  const profile = `RDH-${field.remaining === 28 ? field.integer(2) : 2}`;
  const version = field.integer(2);
  if ((profile !== 'RDH-2' && profile !== 'RDH-10') || version !== 1)
    throw field.damaged(`version ${version} of the profile ${profile} is not known`);
  return { profile, salt: field.bytes(20), iterations: field.integer(4) };
}

function readUser(connection: RdhField, profile: Profile, open: Opener): RdhUser {
  const data = connection.field('KD');
  const ids = {
    country: data.text(3),
    blz: data.text(30),
    bankName: data.text(60),
    userId: data.text(30),
    customerId: data.text(30),
    systemId: data.text(30),
  };
  data.bytes(1); // The kind of network.
  const [address, signatureCounter, status] = [data.text(50), data.integer(2), data.integer(1)];

  const keys = [...connection.fields('SE')].map((field) => {
    const numbers = { use: readUse(field), number: field.integer(2), version: field.integer(2) };
    const key = described(field, profile, { exponent: field.number(), modulus: field.number() });
    return { ...numbers, ...key, privateKey: open(key, field.reversed()) };
  });
  connection.end();
  return {
    ...{ ...ids, address, signatureCounter },
    status: STATUS_BITS.filter((_, bit) => status & (1 << bit)),
    keys: keys.map((key) => ({
      ...key,
      pending: keys.some(({ use, version }) => use === key.use && version < key.version),
    })),
  };
}

/** Version and number, and modulus and exponent, stand the other way round than in a user's key. */
function readBankKey(field: RdhField, profile: Profile): RdhBankKey {
  return {
    country: field.text(3),
    blz: field.text(30),
    use: readUse(field),
    version: field.integer(2),
    number: field.integer(2),
    name: field.text(30),
    ...described(field, profile, { modulus: field.number(), exponent: field.number() }),
  };
}

function readUse(field: RdhField): RdhKey['use'] {
  field.bytes(1); // Reserved.
  const type = field.integer(1);
  if (type > 1) throw field.damaged(`the key type ${type} is neither 0 (signing) nor 1 (encryption)`);
  return type === 0 ? 'signing' : 'encryption';
}

function described(
  field: RdhField,
  profile: Profile,
  key: RsaPublicKey,
): Omit<RdhKey, 'use' | 'number' | 'version'> {
  const bits = bitLength(key.modulus);
  if (!isRsaKey(key) || bits > MAX_KEY_BITS)
    throw field.damaged('exponent and modulus do not form an RSA key');
  return {
    ...key,
    bits,
    letterHash: createHash(PROFILES[profile].letter).update(letterBytes(key)).digest('hex'),
  };
}
