import type { Converter } from 'ibanwerk/accounts';
import type { Limits, Problem, Source, TableChoice, TableReading } from 'ibanwerk/files';
import type { IsoDate } from '../model.js';
import type { Tally } from '../summary.js';

export const MIGRATION_TARGETS = ['sepa', 'supa', 'dtaus'] as const;
export type MigrationTarget = (typeof MIGRATION_TARGETS)[number];

/** The ids of the formats that can be migrated. */
export const MIGRATION_SOURCES: readonly string[] = ['dtaus', 'dtaus-tape', 'supa-payments', 'cfonb160'];

export interface MigrationOptions {
  readonly to: MigrationTarget;
  readonly converter: Converter;
  readonly now: Date;
  /** Starts the ID of each SEPA message: up to 24 characters of the SEPA set, and new for each migration. */
  readonly messageId: string;
  /** For debits to SEPA or SUPA that carry none. */
  readonly creditorId?: string;
  /** The table of mandates, for debits to SEPA or SUPA. */
  readonly mandates?: Source;
  /** Its sheet and columns, where it leaves a doubt. */
  readonly mandateChoice?: TableChoice;
  /** The originator's name, for payments that carry none. */
  readonly ownerName?: string;
  /** Replaces the day of execution or collection of every payment. */
  readonly date?: IsoDate;
  /** The French bank codes (`12345`) and branches (`12345/67890`) whose accounts are in Monaco. */
  readonly monaco?: readonly string[];
  readonly limits?: Limits;
  /** Called after each chunk with the number of payments read. What it throws ends the migration. */
  readonly onProgress?: (payments: number) => void;
}

export interface MigratedFile {
  readonly name: string;
  readonly role: 'payments' | 'remainder' | 'changes';
}

/** `output` and `remainder` add up to `input`, in count and in total. */
export interface MigrationResult {
  /** The input's format. */
  readonly format: string;
  readonly to: MigrationTarget;
  readonly input: Tally;
  readonly output: Tally;
  readonly remainder: Tally;
  /** The same three for each currency. With several, the totals above are only control totals. */
  readonly currencies?: Readonly<Record<string, Readonly<Record<'input' | 'output' | 'remainder', Tally>>>>;
  /** How many payments of the output have an entry in the list of changes. */
  readonly changed: number;
  readonly files: readonly MigratedFile[];
  /** The sheet and the columns that were read of the table of mandates. */
  readonly mandateReading?: TableReading;
  /** An error for each payment of the remainder, and warnings: the first thousand. */
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

/** Something that the output has otherwise than the input, or not at all, or that the input leaves open. */
export interface Change {
  readonly field: string;
  readonly before: string;
  readonly after: string;
  readonly reason: string;
}

/** Why a payment stays behind. */
export class Obstacle extends Error {
  constructor(
    readonly code: string,
    readonly field: string | null,
    message: string,
  ) {
    super(message);
  }
}
