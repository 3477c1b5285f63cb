import { createHash } from 'node:crypto';
import type { Source } from 'ibanwerk/files';

export interface Fingerprint {
  readonly bytes: number;
  readonly sha256: string;
}

export class Fingerprinter {
  bytes = 0;
  private readonly hash = createHash('sha256');

  add(data: Uint8Array): void {
    this.hash.update(data);
    this.bytes += data.length;
  }

  end(): Fingerprint {
    return { bytes: this.bytes, sha256: this.hash.digest('hex') };
  }
}

/** Takes a file's checksum while it is read for another purpose. */
export class FingerprintedSource implements Source {
  readonly name: string;
  private current = new Fingerprinter();
  private result: Fingerprint | undefined;

  constructor(private readonly source: Source) {
    this.name = source.name;
  }

  /** How far the latest reading has come. */
  get position(): number {
    return this.current.bytes;
  }

  async *open(): AsyncGenerator<Buffer> {
    const reading = (this.current = new Fingerprinter());
    for await (const chunk of this.source.open()) {
      reading.add(chunk);
      yield chunk;
    }
    this.result = reading.end();
  }

  /** Reads the file once more if nobody has read it to its end. */
  async fingerprint(): Promise<Fingerprint> {
    if (this.result) return this.result;
    const reading = new Fingerprinter();
    for await (const chunk of this.source.open()) reading.add(chunk);
    return reading.end();
  }
}
