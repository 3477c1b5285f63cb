import type { Reading, Source } from 'ibanwerk/files';
import { Sha256 } from './sha256.js';

export interface Fingerprint {
  readonly bytes: number;
  readonly sha256: string;
}

/** Takes a file's checksum while it is read for another purpose. */
export class FingerprintedSource implements Source {
  readonly name: string;
  /** How far the reading at hand has come. */
  position = 0;
  private result: Fingerprint | undefined;

  constructor(private readonly source: Source) {
    this.name = source.name;
  }

  async *open(reading?: Reading): AsyncGenerator<Buffer> {
    const hash = new Sha256();
    let bytes = 0;
    try {
      for await (const chunk of this.source.open(reading)) {
        const hashed = this.result ? undefined : hash.add(chunk);
        hashed?.catch(() => undefined); // Thrown below, if the reading goes on.
        this.position = bytes += chunk.length;
        yield chunk;
        await hashed;
      }
      this.result ??= { bytes, sha256: await hash.end() };
    } finally {
      await hash.close();
    }
  }

  /** Reads the file once more if nobody has read it to its end. */
  async fingerprint(): Promise<Fingerprint> {
    const chunks = this.open();
    while (!this.result) await chunks.next();
    return this.result;
  }
}
