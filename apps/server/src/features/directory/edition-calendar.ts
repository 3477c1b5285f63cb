import type { Bank, Text } from 'ibanwerk/accounts';
import type { Edition } from '../../contract/index.js';
import { one, rows, type Tx } from '../../platform/database/sql.js';
import type { Validity } from './validity.rules.js';

export interface EditionRow extends Validity {
  readonly id: string;
  readonly name: string;
  readonly sha256: string;
  readonly knowledge: 'extended' | 'public';
  readonly banks: number;
  readonly importedAt: Date;
  readonly importedBy: string;
  readonly withdrawn: boolean;
}

const ALL = `
  SELECT id, name, sha256, knowledge, valid_from AS "validFrom", valid_until AS "validUntil", dates,
    bank_count AS banks, imported_at AS "importedAt", imported_by AS "importedBy",
    withdrawn_at IS NOT NULL AS withdrawn
  FROM directory_editions ORDER BY valid_from DESC, id DESC`;

export async function readBanks(tx: Tx, id: string): Promise<Bank[]> {
  return (await one<{ banks: Bank[] }>(tx, 'SELECT banks FROM directory_editions WHERE id = $1', [id])).banks;
}

/** All editions, of which there are four a year, as they stand on one day. */
export class EditionCalendar {
  /** In use today: the latest that is valid, or else the latest that was. */
  readonly current: EditionRow | undefined;
  private readonly usable: readonly EditionRow[];

  /** `all` has the latest start first, and of two with the same start the later import. */
  private constructor(
    readonly all: readonly EditionRow[],
    readonly today: string,
  ) {
    this.usable = all.filter(({ withdrawn }) => !withdrawn);
    const begun = this.usable.filter(({ validFrom }) => validFrom <= today);
    this.current = begun.find(({ validUntil }) => validUntil >= today) ?? begun[0];
  }

  static async read(tx: Tx, today: string): Promise<EditionCalendar> {
    return new EditionCalendar(await rows<EditionRow>(tx, ALL), today);
  }

  listed(): (EditionRow & Pick<Edition, 'state'>)[] {
    return this.all.map((edition) => ({ ...edition, state: this.stateOf(edition) }));
  }

  find(id: string): EditionRow | undefined {
    return this.all.find((edition) => edition.id === id);
  }

  stateOf(edition: EditionRow): Edition['state'] {
    if (edition.withdrawn) return 'withdrawn';
    if (edition === this.current) return edition.validUntil < this.today ? 'expired' : 'current';
    const twin = this.usable.find(({ validFrom }) => validFrom === edition.validFrom);
    return edition.validFrom > this.today && twin === edition ? 'future' : 'superseded';
  }

  /** The edition that this one follows or replaces. */
  before(edition: EditionRow): EditionRow | undefined {
    return this.all.slice(this.all.indexOf(edition) + 1).find(({ withdrawn }) => !withdrawn);
  }

  /** The edition that a new one would follow or replace; for one older than all, the oldest. */
  nearest(validFrom: string): EditionRow | undefined {
    return this.usable.find((edition) => edition.validFrom <= validFrom) ?? this.usable.at(-1);
  }

  /** Whether an edition is at hand for the day after this one ends. */
  hasSequel({ validUntil }: EditionRow): boolean {
    const next = new Date(Date.parse(validUntil) + 86_400_000).toISOString().slice(0, 10);
    return this.usable.some((edition) => edition.validFrom <= next && edition.validUntil >= next);
  }

  isDowngrade(edition: EditionRow): boolean {
    return edition.knowledge === 'public' && this.before(edition)?.knowledge === 'extended';
  }

  /** What only the service knows to be doubtful about an edition. */
  remarksOn(edition: EditionRow): Text[] {
    const { name, validFrom, validUntil } = edition;
    const remarks: Text[] = [];
    if (this.isDowngrade(edition)) {
      remarks.push({
        de: `${name} ist eine öffentliche Ausgabe und löst eine erweiterte ab. Die Ergebnisse sind dann nicht mehr verbindlich.`,
        en: `${name} is a public edition and replaces an extended one. Results are then no longer definitive.`,
      });
    }
    if (edition.dates === 'assumed') {
      remarks.push({
        de: `${name} nennt keine Gültigkeit. Angenommen ist das Quartal der Bundesbank vom ${validFrom} bis ${validUntil}.`,
        en: `${name} states no dates. The Bundesbank's quarter from ${validFrom} to ${validUntil} is assumed.`,
      });
    }
    return remarks;
  }
}
