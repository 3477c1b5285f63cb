import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { readHeader, verifyDocument, type Environment, type ReceivedHeader } from 'ibanwerk/elma';
import { InputError, fileSource, readHead, validateXml, type Problem, type Source } from 'ibanwerk/files';
import { readRequest, type Request } from './request.js';

/** The one ELMA account that the sandbox has. */
export interface Account {
  readonly accountId: string;
  readonly environment: Environment;
  readonly publicKey: KeyObject;
  /** The entry file of the XSD package. */
  readonly schema: string;
}

const FILE_NAME = /^IBANMeldung\.(\d{10})\.([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\.xml$/;
const MAX_FAULTS = 20;

/** The DateiID, or null if ELMA would not take a file of this name from this account. */
export function fileIdOf(name: string, { accountId }: Account): string | null {
  const [, account, id] = FILE_NAME.exec(name) ?? [];
  return account === accountId && id ? id : null;
}

export const signatureOf = (document: string): string => document.replace(/\.xml$/, '.sig');

async function signatureFault(path: string, source: Source, { publicKey }: Account): Promise<string | null> {
  if (!existsSync(signatureOf(path))) return 'Die Signaturdatei fehlt';
  const isValid = await verifyDocument(source, await readFile(signatureOf(path)), publicKey);
  return isValid ? null : 'Die Signatur ist ungültig';
}

/** Handbook 2.3. Our XML reader forgives all of this, and libxml2 must see only what that reader saw. */
async function encodingFault(source: Source): Promise<string | null> {
  const head = (await readHead(source, 512)).toString('latin1');
  if (head.startsWith('\xef\xbb\xbf')) return 'Die Datei beginnt mit einer Byte-Order-Mark';
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head)?.[1] ?? 'UTF-8';
  const isUtf8 = /^<[^\0]/.test(head) && declared.toUpperCase() === 'UTF-8';
  return isUtf8 && (!head.startsWith('<?xml') || head.includes('?>'))
    ? null
    : 'Die Datei ist kein XML in UTF-8';
}

function headerFaults(header: ReceivedHeader, id: string, account: Account): string[] {
  const expectations = [
    ['Datenart', header.dataType, 'IBANMeldung'],
    ['Umgebung', header.environment, account.environment],
    ['EingangsID', header.id, id],
    ['BenutzerkontoID', header.accountId ?? account.accountId, account.accountId],
  ];
  return expectations
    .filter(([, found, wanted]) => found !== wanted)
    .map(([name, found, wanted]) => `${name} ist ${found} statt ${wanted}`);
}

const describe = ({ line, message }: Problem): string => (line ? `Zeile ${line}: ${message}` : message);

/** What ELMA checks before the procedure sees a file. The faults go into the feedback, in words of our own. */
export async function checkFormally(
  path: string,
  id: string,
  account: Account,
): Promise<{ request: Request } | { faults: string[] }> {
  const source = fileSource(path, basename(path));
  const fault = (await signatureFault(path, source, account)) ?? (await encodingFault(source));
  if (fault) return { faults: [fault] };
  try {
    const request = await readRequest(source);
    const violations = await validateXml(source.open(), account.schema);
    if (violations.length > 0) return { faults: violations.slice(0, MAX_FAULTS).map(describe) };
    const faults = headerFaults(await readHeader(source), id, account);
    return faults.length > 0 ? { faults } : { request };
  } catch (error) {
    if (error instanceof InputError) return { faults: [describe(error.problem)] };
    throw error;
  }
}
