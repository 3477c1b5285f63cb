import { bufferSource, type Source } from 'ibanwerk/files';
import type { SftpSession } from './sftp-session.js';
import { TransportError, type Parcel } from './transport.js';

export interface UploadRules {
  readonly uploadDirectory: string;
  /** ELMA leaves alone a file whose name ends in this. */
  readonly temporarySuffix: string;
  /** The file whose final name sets ELMA off. */
  readonly renameLast: 'document' | 'signature';
  readonly fileMode: number;
}

interface Part {
  readonly name: string;
  readonly temporary: string;
  readonly source: Source;
  readonly bytes: number;
}

/** The two files of a parcel on their way into the upload directory. All that it knows, it reads from there. */
export class Upload {
  private readonly first: Part;
  private readonly last: Part;

  constructor(
    private readonly session: SftpSession,
    private readonly rules: UploadRules,
    { names, document, bytes, signature }: Parcel,
  ) {
    const part = (name: string, source: Source, size: number): Part => ({
      name,
      temporary: name + rules.temporarySuffix,
      source,
      bytes: size,
    });
    const xml = part(names.document, document, bytes);
    const sig = part(names.signature, bufferSource(names.signature, signature), signature.length);
    [this.first, this.last] = rules.renameLast === 'document' ? [sig, xml] : [xml, sig];
  }

  async stage(): Promise<void> {
    await this.put(this.last);
    await this.put(this.first);
  }

  async commit(): Promise<void> {
    try {
      await this.handOver();
    } catch (error) {
      // A rename that timed out on an earlier connection may have got in ahead of ours. A second look tells.
      if (!(error instanceof TransportError) || error.code !== 'refused') throw error;
      await this.handOver();
    }
  }

  /**
   * Only the last rename sends the parcel, and it leaves no temporary name. So while either temporary name is
   * there the parcel has not gone out, and whatever the server has cleared away may be put back.
   */
  private async handOver(): Promise<void> {
    const { first, last } = this;
    const sizes = await this.sizes();
    const temporaries = [first.temporary, last.temporary].filter((name) => sizes.has(name));
    if (temporaries.length === 0) return;
    if (sizes.get(last.name) === last.bytes && sizes.get(first.name) === first.bytes) {
      // The same parcel is waiting for ELMA already.
      for (const name of temporaries) await this.session.delete(this.path(name));
      return;
    }

    if (sizes.get(last.temporary) !== last.bytes) await this.put(last);
    if (sizes.has(first.temporary) || sizes.get(first.name) !== first.bytes) {
      if (sizes.get(first.temporary) !== first.bytes) await this.put(first);
      await this.publish(first, sizes);
    }
    await this.publish(last, sizes);
  }

  private async put({ temporary, source, bytes }: Part): Promise<void> {
    await this.session.put(this.path(temporary), source, this.rules.fileMode);
    // This also proves that the listing shows temporary files, which `handOver` relies on.
    const arrived = (await this.sizes()).get(temporary);
    if (arrived === bytes) return;
    const found = arrived === undefined ? 'does not list it' : `lists ${arrived}`;
    throw new TransportError(
      'refused',
      `${this.path(temporary)} should have ${bytes} bytes, but the server ${found}. Is its disk or quota full?`,
    );
  }

  private async publish({ name, temporary }: Part, sizes: Map<string, number>): Promise<void> {
    // An SFTP rename does not replace.
    if (sizes.has(name)) await this.session.delete(this.path(name));
    await this.session.rename(this.path(temporary), this.path(name));
  }

  private async sizes(): Promise<Map<string, number>> {
    const files = await this.session.list(this.rules.uploadDirectory);
    return new Map(files.map(({ name, bytes }) => [name, bytes]));
  }

  private path(name: string): string {
    if (!/^\w[\w.~-]*$/.test(name)) throw new RangeError(`Not a name for an upload: ${name}`);
    return `${this.rules.uploadDirectory}/${name}`;
  }
}
