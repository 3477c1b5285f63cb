import { Inject, Injectable } from '@nestjs/common';
import { bufferSource, fileSource, syncFolder, type Source } from 'ibanwerk/files';
import { randomUUID } from 'node:crypto';
import { chmod, mkdir, open, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { exchangeFolder, makeFolder } from '../../settings/folders.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { execute, lockUntilCommit, row, type Tx } from '../database/sql.js';
import { orIfMissing } from '../inbox/folder-scan.js';
import {
  DRAFT_ENDING,
  fileNameOf,
  isMark,
  journalFileOf,
  markName,
  type JournalEntry,
  type JournalFile,
} from './file-names.js';
import { JournalEntity } from './journal.entity.js';

const MARK_TEXT =
  'This is the journal of an ibanwerk database. It holds personal data.\n' +
  'After a restore, "ibanwerk reports adopt" reads it. Do not change or delete its files.\n';

export function journalFolder(settings: Settings): string {
  return settings.journal.folder ?? join(exchangeFolder(settings), 'journal');
}

/** From now on, the database waits for its journal. A backup of a release without a journal has no such table. */
export async function noteRestore(tx: Tx): Promise<void> {
  if (!(await row(tx, "SELECT WHERE to_regclass('journal') IS NOT NULL"))) return;
  await execute(
    tx,
    'INSERT INTO journal (restored) VALUES (true) ON CONFLICT (only_row) DO UPDATE SET restored = true',
  );
}

/** Copies of what went to ELMA and came from it, in a folder outside the database that only its owner can read. */
@Injectable()
export class Journal {
  readonly folder: string;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {
    this.folder = journalFolder(settings);
  }

  /**
   * The database's journal is gone after a restore, or from a place that the settings name. One that is gone from the
   * data folder does not count: with an external database, that folder need not last.
   */
  async isMissing(tx: Tx): Promise<boolean> {
    const known = await this.known(tx);
    const hasPlace = (this.settings.journal.folder ?? this.settings.inbox.folder) !== undefined;
    return known !== null && (known.restored || hasPlace) && !(await this.isJournal(tx, await this.names()));
  }

  /** Begins the journal at its first use, and anew if it is gone but does not count as missing. */
  async open(tx: Tx): Promise<'open' | 'begun-anew' | 'missing'> {
    await lockUntilCommit(tx, 'journal');
    if (await this.isMissing(tx)) return 'missing';
    const known = await this.known(tx);
    const isThere = await this.isJournal(tx, await this.names());
    if (!known || known.restored || !isThere) await this.begin(tx);
    return known && !isThere ? 'begun-anew' : 'open';
  }

  /** Whether a folder with these files is this database's journal, wherever it lies. */
  async isJournal(tx: Tx, names: readonly string[]): Promise<boolean> {
    const id = (await this.known(tx))?.id;
    return id ? names.includes(markName(id)) : names.some(isMark);
  }

  /** Makes the folder this database's journal, whatever it holds. */
  async begin(tx: Tx): Promise<void> {
    await lockUntilCommit(tx, 'journal');
    const id = (await this.known(tx))?.id ?? randomUUID();
    await makeFolder(dirname(this.folder));
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    // A share may refuse this. Each file is closed to others all the same.
    await chmod(this.folder, 0o700).catch(() => undefined);
    await syncFolder(dirname(this.folder));
    await this.writeFile(markName(id), bufferSource('mark', Buffer.from(MARK_TEXT)));
    await tx.getRepository(JournalEntity).upsert({ onlyRow: true, id, restored: false }, ['onlyRow']);
  }

  /** The files of this environment. TEST and PRODUKTION have a database each, but may share the folder. */
  async list(): Promise<JournalFile[]> {
    const files = (await this.names()).map(journalFileOf).filter((file) => file !== null);
    return files.filter(({ environment }) => environment === this.settings.elma?.environment);
  }

  has(entry: JournalEntry): Promise<boolean> {
    return stat(join(this.folder, this.nameOf(entry))).then(() => true, orIfMissing(false));
  }

  source(entry: JournalEntry): Source {
    return fileSource(join(this.folder, this.nameOf(entry)));
  }

  /** The file is whole and on the disk when this returns. */
  write(entry: JournalEntry, source: Source): Promise<void> {
    return this.writeFile(this.nameOf(entry), source);
  }

  async rename(from: JournalEntry, to: JournalEntry): Promise<void> {
    await rename(join(this.folder, this.nameOf(from)), join(this.folder, this.nameOf(to)));
    await syncFolder(this.folder);
  }

  async remove(files: readonly JournalFile[]): Promise<void> {
    for (const { name } of files) await rm(join(this.folder, name), { force: true });
    if (files.length > 0) await syncFolder(this.folder);
  }

  private known(tx: Tx): Promise<JournalEntity | null> {
    return tx.getRepository(JournalEntity).findOneBy({ onlyRow: true });
  }

  private names(): Promise<string[]> {
    return readdir(this.folder).catch(orIfMissing([]));
  }

  private nameOf(entry: JournalEntry): string {
    if (!this.settings.elma) throw new Error('There is no journal without an ELMA account.');
    return fileNameOf(entry, this.settings.elma.environment);
  }

  private async writeFile(name: string, source: Source): Promise<void> {
    const path = join(this.folder, name);
    const draft = path + DRAFT_ENDING;
    await rm(draft, { force: true });
    const file = await open(draft, 'wx', 0o600);
    try {
      await writeFile(file, source.open());
      await file.sync();
    } catch (error) {
      await rm(draft, { force: true });
      throw error;
    } finally {
      await file.close();
    }
    await rename(draft, path);
    await syncFolder(this.folder);
  }
}
