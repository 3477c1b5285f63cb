import { UsageError, errorCode } from 'ibanwerk/files';
import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { rootCertificates } from 'node:tls';
import type { NetworkSettings } from '../../settings/sections/network.js';

const PEM = /-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g;

/** The `ca` of a TLS connection; undefined leaves it to Node. Read anew each time, so that a renewed file counts. */
export async function trustedAuthorities({ caFile }: NetworkSettings): Promise<string[] | undefined> {
  if (caFile === undefined) return undefined;
  const bytes = await readFile(caFile).catch((error: unknown) => {
    throw new UsageError(`network.caFile: cannot read ${caFile} (${errorCode(error)})`);
  });
  try {
    // TLS itself passes over what it cannot read. A file without PEM may be DER, as Windows exports it.
    const certificates = bytes.toString('latin1').match(PEM) ?? [bytes];
    return [...rootCertificates, ...certificates.map((one) => new X509Certificate(one).toString())];
  } catch {
    throw new UsageError(`network.caFile: ${caFile} is not a file of certificates in PEM or DER`);
  }
}
