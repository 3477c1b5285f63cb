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
import { found } from '../../platform/refusal.js';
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

  calendar(tx: Tx = this.database.manager): Promise<EditionCalendar> {
    return EditionCalendar.read(tx, dayInBerlin(this.clock.now()));
  }

  /** Which edition is in use is asked each time, since any node may import one. Only its banks are kept. */
  async inUse(tx: Tx = this.database.manager): Promise<InUse> {
    const now = this.clock.now();
    const calendar = await this.calendar(tx);
    const { current, today } = calendar;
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
      warnings: [...directoryWarnings(directory, now), ...(current ? calendar.remarksOn(current) : [])],
    };
    return { converter, basis };
  }

  async detail(id: string, against?: string): Promise<EditionView> {
    const { calendar, edition, other } = await this.pair(id, against);
    const directory = await load(this.database.manager, edition);
    const changes = other && compareDirectories(await load(this.database.manager, other), directory);
    return {
      ...edition,
      state: calendar.stateOf(edition),
      warnings: [...calendar.remarksOn(edition), ...directoryWarnings(directory, this.clock.now())],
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
  ): Promise<{ calendar: EditionCalendar; edition: EditionRow; other?: EditionRow }> {
    const calendar = await this.calendar();
    const edition = found(calendar.find(id));
    return { calendar, edition, other: against ? found(calendar.find(against)) : calendar.before(edition) };
  }
}

async function load(tx: Tx, edition: EditionRow): Promise<Directory> {
  return createDirectory(edition, await readBanks(tx, edition.id));
}
