import type { CheckCode, Report } from 'ibanwerk/kowa';
import type { ReportState } from '../../../contract/states.js';

/** Milliseconds since 1970. */
export type Instant = number;

/** Where rows come from: a file, a list given to the API, or an action of a reviewer. `dropout` makes Leermeldungen. */
export type Origin = 'file' | 'submission' | 'correction' | 'resend' | 'cancellation' | 'dropout' | 'entry';

/** The rows are the word of the Melder's source system, and not of a reviewer. */
export const isFromSource = (origin: Origin): boolean => origin === 'file' || origin === 'submission';

/** What holds for all rows of one import. */
export interface ImportContext {
  readonly reporterId: string;
  readonly origin: Origin;
  readonly now: Date;
  /** The Melder has imported a file of this name and content before. */
  readonly repeated: boolean;
  /** When the file arrived, if it is a stock that has waited for a reviewer. */
  readonly heldSince?: Date;
  /** Whoever enters a report by hand has confirmed its account against an earlier Storno or correction. */
  readonly overrule?: boolean;
}

/** What the rules need to know of an incoming row. */
export interface RowToDecide {
  readonly kind: Report['kind'];
  readonly fingerprint: string;
  readonly iban: string | null;
  /** The Leermeldungsgrund. */
  readonly reason: string | null;
  /** The row's Erstellungszeitpunkt, if it states one. */
  readonly statedAt: Instant | null;
  /** The first error that the row has by itself, or against the other rows of its file. */
  readonly fault: CheckCode | null;
}

/** A report that was stored before the import began, in whatever state. */
export interface EarlierReport {
  readonly id: string;
  readonly reporterId: string;
  readonly kind: Report['kind'];
  readonly state: ReportState;
  readonly fingerprint: string;
  readonly iban: string | null;
  readonly reason: string | null;
  /** The Erstellungszeitpunkt. */
  readonly createdAt: Instant;
  readonly fault: string | null;
  readonly returnCode: string | null;
  /** Imports are numbered in the order in which they were stored. */
  readonly importNumber: number;
  readonly importedAt: Instant;
  readonly origin: Origin;
  /** The last import in which the source repeated this report, if that was marked: see source-word.ts. */
  readonly repeatedInImport: number | null;
  /** The report that has replaced or cancelled this one. */
  readonly successorId: string | null;
  /** A Storno of this report is on its way or accepted, or is among the incoming rows. */
  readonly hasStorno: boolean;
}

/** The report that the RefUUID of a Storno names. */
export type StornoTarget = Pick<EarlierReport, 'reporterId' | 'kind' | 'state'>;

/** The report that a reviewer corrects, resends or cancels with the row. */
export type Predecessor = Pick<EarlierReport, 'id' | 'createdAt' | 'importedAt' | 'fault'>;

/** What the database holds about one incoming row. Lists are in the order of storing. */
export interface RowFacts {
  /** The reports of all Melder with the row's IdNr. A Storno has the IdNr of the report that it cancels. */
  readonly reportsOfPerson: readonly EarlierReport[];
  /** The reports of all Melder with the row's fingerprint. */
  readonly reportsWithSameContent: readonly EarlierReport[];
  readonly predecessor: Predecessor | null;
  /** Null if the row is no Storno, or we do not know its RefUUID. */
  readonly stornoTarget: StornoTarget | null;
  /** Another Storno with the row's RefUUID is on its way or accepted. */
  readonly hasEarlierStorno: boolean;
}
