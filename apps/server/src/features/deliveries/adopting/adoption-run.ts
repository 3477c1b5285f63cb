import { InputError, type Problem } from 'ibanwerk/files';
import type { WorkContext } from '../../../platform/jobs/job.js';
import type { AdoptedReports } from '../../reports/index.js';

export interface AdoptionOptions {
  /** The Melder of a table, if the settings have several, and of a request with an unknown Zulassungsnummer. */
  readonly reporterId?: string;
  /** A person accepts that the journal is lost. */
  readonly newJournal?: boolean;
}

export interface AdoptionSummary {
  /** The requests and downloads that were new to the database. */
  readonly requests: number;
  readonly downloads: number;
  /** The reports in those requests and in the tables: new ones, and those whose MeldUUID was stored already. */
  readonly added: number;
  readonly known: number;
  /** Open reports that an adopted one settles, and those that an adopted decision sends to review. */
  readonly replaced: number;
  readonly heldBack: number;
  /** Reports of all deliveries that are out, and have no answer. */
  readonly unanswered: number;
  /** Rows that were left out. */
  readonly problems: readonly (Problem & { readonly file: string })[];
  readonly omittedProblems: number;
  /** What a person still has to do. */
  readonly warnings: readonly string[];
}

const MAX_LISTED_PROBLEMS = 1000;

/** One adoption, and what it has done so far. `context` runs everything in one transaction. */
export class AdoptionRun {
  readonly counts = { requests: 0, downloads: 0, added: 0, known: 0, omittedProblems: 0 };
  readonly importIds: string[] = [];
  readonly downloads: { id: string; path: string }[] = [];
  readonly problems: AdoptionSummary['problems'][number][] = [];
  readonly warnings: string[] = [];
  /** When the earliest request was built that the journal had to supply. */
  caughtUpFrom: Date | undefined;

  constructor(
    readonly context: WorkContext,
    readonly actor: string,
    readonly options: AdoptionOptions,
  ) {}

  count({ added, known, importIds }: AdoptedReports): void {
    this.counts.added += added;
    this.counts.known += known;
    this.importIds.push(...importIds);
  }

  /** Runs the work on one file, so that its problems and its refusal name the file by its path. */
  async onFile<Result>(
    path: string,
    work: (onProblem: (found: Problem) => void) => Promise<Result>,
  ): Promise<Result> {
    try {
      return await work((found) => {
        if (this.problems.length < MAX_LISTED_PROBLEMS) this.problems.push({ ...found, file: path });
        else this.counts.omittedProblems++;
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(path, error.problem.code, error.problem.message, error.problem);
    }
  }
}
