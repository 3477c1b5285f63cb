import type { Bank, Text } from 'ibanwerk/accounts';
import type { Edition } from '../../contract/index.js';
import { germanDay } from '../../platform/berlin-time.js';
import { DAY_MS } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/sql.js';
import { DirectoryEditionEntity } from './directory-edition.entity.js';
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

function rowOf(edition: DirectoryEditionEntity): EditionRow {
  const {
    id,
    name,
    sha256,
    knowledge,
    validFrom,
    validUntil,
    dates,
    bankCount: banks,
    importedAt,
    importedBy,
  } = edition;
  const withdrawn = edition.withdrawnAt !== null;
  return {
    id,
    name,
    sha256,
    knowledge,
    validFrom,
    validUntil,
    dates,
    banks,
    importedAt,
    importedBy,
    withdrawn,
  };
}

export async function readBanks(tx: Tx, id: string): Promise<Bank[]> {
  return (
    await tx
      .getRepository(DirectoryEditionEntity)
      .findOneOrFail({ where: { id }, select: { id: true, banks: true } })
  ).banks;
}

/** All editions, of which there are four a year, as they stand on one day. */
export class EditionCalendar {
  /** The edition in use today: the latest that is valid, or else the latest that has expired. */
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
    const editions = await tx
      .getRepository(DirectoryEditionEntity)
      .find({ order: { validFrom: 'DESC', id: 'DESC' } });
    return new EditionCalendar(editions.map(rowOf), today);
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
    const lastImported = this.usable.find(({ validFrom }) => validFrom === edition.validFrom);
    return edition.validFrom > this.today && lastImported === edition ? 'future' : 'superseded';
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
  hasSuccessor({ validUntil }: EditionRow): boolean {
    const next = new Date(Date.parse(validUntil) + DAY_MS).toISOString().slice(0, 10);
    return this.usable.some((edition) => edition.validFrom <= next && edition.validUntil >= next);
  }

  isDowngrade(edition: EditionRow): boolean {
    return edition.knowledge === 'public' && this.before(edition)?.knowledge === 'extended';
  }

  /** What only the service knows to be doubtful about an edition. */
  remarksOn(edition: EditionRow): Text[] {
    const { name, validFrom, validUntil } = edition;
    const remarks = this.whyUnused(edition);
    if (this.isDowngrade(edition)) {
      remarks.push({
        de: `${name} ist eine öffentliche Ausgabe und löst eine erweiterte ab. Die Ergebnisse sind dann nicht mehr verbindlich.`,
        en: `${name} is a public edition and replaces an extended one. Results are then no longer definitive.`,
      });
    }
    if (edition.dates === 'assumed') {
      remarks.push({
        de: `${name} nennt keine Gültigkeit. Angenommen ist das Quartal der Bundesbank vom ${germanDay(validFrom)} bis ${germanDay(validUntil)}.`,
        en: `${name} states no dates. The Bundesbank's quarter from ${validFrom} to ${validUntil} is assumed.`,
      });
    }
    return remarks;
  }

  /** Whoever imports an edition expects it to be used. So it is said when an earlier import stays in use. */
  private whyUnused(edition: EditionRow): Text[] {
    const { current, today } = this;
    const isOutranked = this.stateOf(edition) === 'superseded' && edition.validFrom <= today;
    if (!isOutranked || !current || Number(current.id) > Number(edition.id)) return [];
    const { id, validFrom, validUntil } = current;
    const cause =
      validFrom > edition.validFrom
        ? {
            de: `Ausgabe ${id} beginnt später, am ${germanDay(validFrom)}, und hat deshalb Vorrang.`,
            en: `Edition ${id} starts later, on ${validFrom}, and so is used instead.`,
          }
        : {
            de: `Sie ist abgelaufen, und Ausgabe ${id} gilt bis ${germanDay(validUntil)}.`,
            en: `It has expired, and edition ${id} is valid until ${validUntil}.`,
          };
    return [
      {
        de: `Diese Ausgabe wird nicht verwendet. ${cause.de} Soll diese Ausgabe gelten, importieren Sie die Datei mit ihrer richtigen Gültigkeit, oder ziehen Sie Ausgabe ${id} zurück.`,
        en: `This edition is not used. ${cause.en} To use this edition, import the file with its right dates, or withdraw edition ${id}.`,
      },
    ];
  }
}
