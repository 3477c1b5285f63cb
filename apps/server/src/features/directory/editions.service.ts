import { Injectable } from '@nestjs/common';
import {
  Converter,
  builtInDirectory,
  compareDirectories,
  createDirectory,
  describeEdition,
  directoryWarnings,
  type Directory,
} from 'ibanwerk/accounts';
import { dayInBerlin } from 'ibanwerk/files';
import type { z } from 'zod';
import type { BankChange, Basis, editionDetail } from '../../contract/index.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import type { Tx } from '../../platform/database/sql.js';
import { found } from '../../platform/http/api-error.js';
import { EditionCalendar, readBanks, type EditionRow } from './edition-calendar.js';

export type EditionView = z.input<typeof editionDetail>;

export interface InUse {
  readonly converter: Converter;
  readonly basis: Basis;
}

/** Reads the editions of the bank directory. */
@Injectable()
export class Editions {
  private kept?: { readonly key: string; readonly converter: Converter };

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  shelf(tx: Tx = this.database.manager): Promise<EditionCalendar> {
    return EditionCalendar.read(tx, dayInBerlin(this.clock.now()));
  }

  /** Which edition is in use is asked each time, since any node may import one. Only its banks are kept. */
  async inUse(tx: Tx = this.database.manager): Promise<InUse> {
    const now = this.clock.now();
    const shelf = await this.shelf(tx);
    const { current, today } = shelf;
    const key = current?.id ?? today;
    let { kept } = this;
    if (kept?.key !== key) {
      const directory = current ? await load(tx, current) : builtInDirectory(now);
      this.kept = kept = { key, converter: new Converter(directory) };
    }
    const { converter } = kept;
    const { directory } = converter;
    const basis = {
      editionId: current?.id ?? null,
      knowledge: directory.knowledge,
      description: describeEdition(directory),
      warnings: [...directoryWarnings(directory, now), ...(current ? shelf.remarksOn(current) : [])],
    };
    return { converter, basis };
  }

  async detail(id: string, against?: string): Promise<EditionView> {
    const { shelf, edition, other } = await this.pair(id, against);
    const directory = await load(this.database.manager, edition);
    const changes = other && compareDirectories(await load(this.database.manager, other), directory);
    return {
      ...edition,
      state: shelf.stateOf(edition),
      warnings: [...shelf.remarksOn(edition), ...directoryWarnings(directory, this.clock.now())],
      comparison: changes
        ? {
            against: other.id,
            added: changes.added.length,
            removed: changes.removed.length,
            changed: changes.changed.length,
          }
        : null,
    };
  }

  /** By BLZ. Without `against`, since the edition before it; the first edition has none. */
  async changes(id: string, against?: string): Promise<BankChange[]> {
    const { edition, other } = await this.pair(id, against);
    if (!other) return [];
    const { manager } = this.database;
    const { added, removed, changed } = compareDirectories(
      await load(manager, other),
      await load(manager, edition),
    );
    const list: BankChange[] = [];
    for (const after of added) list.push({ blz: after.blz, kind: 'added', before: null, after, fields: [] });
    for (const before of removed)
      list.push({ blz: before.blz, kind: 'removed', before, after: null, fields: [] });
    for (const { before, after, fields } of changed)
      list.push({ blz: after.blz, kind: 'changed', before, after, fields: [...fields] });
    return list.sort((a, b) => a.blz - b.blz);
  }

  private async pair(
    id: string,
    against: string | undefined,
  ): Promise<{ shelf: EditionCalendar; edition: EditionRow; other?: EditionRow }> {
    const shelf = await this.shelf();
    const edition = found(shelf.find(id));
    return { shelf, edition, other: against ? found(shelf.find(against)) : shelf.before(edition) };
  }
}

async function load(tx: Tx, edition: EditionRow): Promise<Directory> {
  return createDirectory(edition, await readBanks(tx, edition.id));
}
