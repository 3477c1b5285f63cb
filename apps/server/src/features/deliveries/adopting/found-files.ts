import { classifyDownload, type Environment, type ReceivedHeader } from 'ibanwerk/elma';
import { InputError, errorCode, fileSource, unpack, type Limits, type Source } from 'ibanwerk/files';
import { REQUEST_DATA_TYPE, readUuid } from 'ibanwerk/kowa';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileNameOf, isMark, journalFileOf } from '../../../platform/journal/file-names.js';
import { readNotes, type RequestNotes } from '../journal/request-notes.js';
import { foreignness } from '../receiving/download-reader.worker.js';

export interface FoundFile {
  readonly path: string;
  /** It has the file's own name, without the folder. */
  readonly source: Source;
}

export interface FoundRequest extends FoundFile {
  /** EingangsID. */
  readonly uuid: string;
  readonly header: ReceivedHeader;
  readonly builtAt: Date;
  /** Only a request from a journal has them. They are read when their turn comes. */
  readonly notes?: Source;
}

export interface FoundDownload extends FoundFile {
  /** BezugsID. */
  readonly requestUuid: string | null;
}

/** What lies at the paths that a person wants to adopt. The content decides what a file is. */
export class FoundFiles {
  readonly requests: FoundRequest[] = [];
  readonly downloads: FoundDownload[] = [];
  /** Whatever is no ELMA file. */
  readonly tables: FoundFile[] = [];
  /** The EingangsIDs of requests that a journal has lost to an erasure. */
  readonly erased: string[] = [];
  /** The names of the files that mark a journal. */
  readonly marks: string[] = [];

  constructor(
    private readonly environment: Environment,
    private readonly limits: Limits,
  ) {}

  /** Takes a file, or all files in and below a folder. Throws an InputError for an ELMA file that is not for us. */
  async add(path: string): Promise<void> {
    const found = await stat(path).catch(unreadable(path));
    if (!found.isDirectory()) return this.addFile(path);
    const names = await readdir(path).catch(unreadable(path));
    for (const name of names.filter((one) => !one.startsWith('.')).sort()) await this.add(join(path, name));
  }

  private async addFile(path: string): Promise<void> {
    const name = basename(path);
    if (isMark(name)) return void this.marks.push(name);
    if (/\.sig$/i.test(name)) return;
    const entry = journalFileOf(name);
    if (entry?.isDraft || (entry && entry.environment !== this.environment)) return;
    if (entry?.kind === 'erased') return void this.erased.push(entry.key);
    if (entry?.kind === 'unsent' || entry?.kind === 'notes') return;

    const plain = fileSource(path, name);
    const source = entry ? plain : await unpack(plain, this.limits);
    const content = await classifyDownload(source, this.limits);
    const header = content.kind === 'unreadable' ? null : content.header;
    const download = { path, source, requestUuid: header?.referenceId ?? null };
    // The journal also keeps downloads that could not be read.
    if (entry?.kind === 'download') return void this.downloads.push(download);
    if (content.kind === 'unreadable') {
      if (entry || /\.xml$/i.test(name))
        throw new InputError(path, content.problem.code, content.problem.message);
      return void this.tables.push({ path, source: plain });
    }
    const cause = foreignness(content, this.environment);
    if (cause === 'other-environment') {
      const message = `the file is for ${content.header.environment}, but elma.environment is ${this.environment}`;
      throw new InputError(path, cause, message, { field: 'Umgebung' });
    }
    if (content.header.dataType.toLowerCase() === REQUEST_DATA_TYPE.toLowerCase())
      return this.addRequest({ path, source }, content.header);
    if (cause) throw new InputError(path, cause, 'the file is of another procedure', { field: 'Datenart' });
    this.downloads.push(download);
  }

  private async addRequest(file: FoundFile, header: ReceivedHeader): Promise<void> {
    const uuid = readUuid(header.id);
    if (!uuid) throw new InputError(file.path, 'bad-value', 'this is not a UUID', { field: 'EingangsID' });
    const path = join(dirname(file.path), fileNameOf({ kind: 'notes', key: uuid }, this.environment));
    const notes = await stat(path).then(
      () => fileSource(path),
      () => undefined,
    );
    const noted: RequestNotes | undefined = notes && (await readNotes(notes));
    const builtAt = noted?.builtAt ?? new Date(header.createdAt ?? NaN);
    if (Number.isNaN(builtAt.getTime()))
      throw new InputError(file.path, 'bad-value', 'this is not a date with a time', { field: 'Erstellung' });
    this.requests.push({ ...file, uuid, header, builtAt, notes });
  }
}

function unreadable(path: string): (error: unknown) => never {
  return (error) => {
    const code = errorCode(error);
    const cause = code === 'ENOENT' ? 'there is no such file or folder' : `it cannot be read (${code})`;
    throw new InputError(path, 'unreadable', cause);
  };
}
