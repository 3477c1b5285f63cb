import type { Source } from 'ibanwerk/files';
import type { FileNames } from './file-names.js';

/** A signed file, the same bytes on every attempt. */
export interface Parcel {
  readonly names: FileNames;
  readonly document: Source;
  /** The length of `document`. */
  readonly bytes: number;
  readonly signature: Buffer;
}

/** A file that waits to be fetched. */
export interface RemoteFile {
  /** The server's choice: text to store and show, never a path to write to. */
  readonly name: string;
  readonly bytes: number;
  readonly modifiedAt: Date;
}

/**
 * The way to the BZSt. It connects at first use, and retries by itself. One call at a time.
 *
 * Sending once: `stage`, record that durably, `commit`, record that. After a crash, repeat the step that is not
 * recorded. Never `stage` again once `commit` may have begun, unless the parcel is meant to go out a second time.
 *
 * Receiving once: `list`, `fetch`, store durably, `remove`. After a crash a file may come again.
 */
export interface Transport {
  /** Puts the parcel where the BZSt does not act on it yet. May be repeated. */
  stage(parcel: Parcel): Promise<void>;
  /** Hands a staged parcel over, or finds that an earlier call did. May be repeated, and must be if it throws. */
  commit(parcel: Parcel): Promise<void>;
  /** Oldest first. */
  list(): Promise<RemoteFile[]>;
  /** Null if the file is gone or still being written: leave it for the next round. */
  fetch(file: RemoteFile): Promise<Buffer | null>;
  /** A file that is gone already, or has changed since `list`, is left alone. */
  remove(file: RemoteFile): Promise<void>;
  /** Logs in and looks around, and sends nothing. */
  check(): Promise<void>;
  /** Final: the call in hand fails at once, and so does each later one. */
  close(): Promise<void>;
}

export type TransportFault =
  /** The server was not reached, or the connection broke. */
  | 'connection'
  | 'timeout'
  /** The server is not the pinned one. */
  | 'host-key'
  | 'login'
  /** The server refused an operation, or lacks a directory. */
  | 'refused'
  /** One download is past the limit. Others can still be fetched. */
  | 'too-large';

/** Its message says how to mend the fault, and holds no personal data. */
export class TransportError extends Error {
  override readonly name: string = 'TransportError';

  constructor(
    readonly code: TransportFault,
    message: string,
  ) {
    super(message);
  }

  /** Whether the same call may well succeed later, with nothing mended. */
  get transient(): boolean {
    return this.code === 'connection' || this.code === 'timeout';
  }
}
