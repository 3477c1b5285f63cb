import { Inject, Injectable } from '@nestjs/common';
import { readDirectory, type Directory } from 'ibanwerk/accounts';
import { InputError, type Source } from 'ibanwerk/files';
import { createHash } from 'node:crypto';
import { AuditTrail } from '../../platform/audit/audit-trail.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { lockUntilCommit, type Tx } from '../../platform/database/sql.js';
import { found, RefusalError } from '../../platform/refusal.js';
import { SETTINGS, type Settings } from '../../settings/settings.js';
import { DirectoryEditionEntity } from './directory-edition.entity.js';
import { DirectoryWatch } from './directory-watch.service.js';
import type { EditionCalendar, EditionRow } from './edition-calendar.js';
import { Editions } from './editions.service.js';
import { daysBetween, validityOf, type Period } from './validity.rules.js';

export interface ImportOptions extends Partial<Period> {
  readonly allowSmaller?: boolean;
}

interface Imported {
  readonly id: string;
  /** The file had been imported before, so nothing was added. */
  readonly known: boolean;
}

/** The directory shrank by 13 % from 2013 to 2025. A loss of more than this within a year is a damaged file. */
const MAX_YEARLY_LOSS = 0.05;

/** Adds and withdraws editions of the bank directory. */
@Injectable()
export class EditionIntake {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly database: Database,
    private readonly editions: Editions,
    private readonly watch: DirectoryWatch,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
  ) {}

  /** A file that is there already is not added again, unless with other dates. */
  async import(actor: string, source: Source, options: ImportOptions = {}): Promise<Imported> {
    const directory = await readDirectory(source, this.settings.limits);
    const sha256 = await sha256Of(source);
    return this.change(async (tx, calendar) => {
      const { validFrom, validUntil, dates } = validityOf(directory, options, calendar.today);
      // An old file must not pass for this quarter's because it was imported again.
      const known = calendar.all.find(
        (edition) =>
          edition.sha256 === sha256 &&
          !edition.withdrawn &&
          (dates === 'assumed' || (edition.validFrom === validFrom && edition.validUntil === validUntil)),
      );
      if (known) return { id: known.id, known: true };
      if (!options.allowSmaller) checkSize(directory, validFrom, calendar.nearest(validFrom));

      const { name, banks } = directory;
      // Only the built-in data has the knowledge `none`.
      const knowledge = directory.knowledge as EditionRow['knowledge'];
      const { id } = await tx.getRepository(DirectoryEditionEntity).save({
        name,
        sha256,
        knowledge,
        validFrom,
        validUntil,
        dates,
        bankCount: banks.length,
        banks: [...banks],
        importedAt: this.clock.now(),
        importedBy: actor,
      });
      await this.audit.record(tx, {
        actor,
        action: 'edition.imported',
        subject: { type: 'edition', id },
        details: {
          knowledge,
          validFrom,
          validUntil,
          dates,
          banks: banks.length,
          sha256,
          allowSmaller: options.allowSmaller,
        },
      });
      return { id, known: false };
    });
  }

  /** Takes an edition out of use. Its row stays, since earlier conversions refer to it. */
  withdraw(actor: string, id: string): Promise<void> {
    return this.change(async (tx, calendar) => {
      if (found(calendar.find(id)).withdrawn) throw new RefusalError('already-settled');
      await tx.getRepository(DirectoryEditionEntity).update({ id }, { withdrawnAt: this.clock.now() });
      await this.audit.record(tx, { actor, action: 'edition.withdrawn', subject: { type: 'edition', id } });
    });
  }

  private change<T>(work: (tx: Tx, calendar: EditionCalendar) => Promise<T>): Promise<T> {
    return this.database.transaction(async (tx) => {
      await lockUntilCommit(tx, 'directory');
      const result = await work(tx, await this.editions.calendar(tx));
      await this.watch.review(tx);
      return result;
    });
  }
}

async function sha256Of(source: Source): Promise<string> {
  const hash = createHash('sha256');
  for await (const bytes of source.open()) hash.update(bytes);
  return hash.digest('hex');
}

/** The text forms have no trailer, so lines that were lost from the middle show only in the size. */
function checkSize({ name, banks }: Directory, validFrom: string, nearest: EditionRow | undefined): void {
  if (!nearest) return;
  const years = Math.max(1, daysBetween(nearest.validFrom, validFrom) / 365);
  if (banks.length >= nearest.banks * (1 - MAX_YEARLY_LOSS) ** years) return;
  const message = `the directory seems cut off or incomplete: it has ${banks.length} BLZ, and edition ${nearest.id} has ${nearest.banks}`;
  throw new InputError(name, 'smaller-directory', message);
}
