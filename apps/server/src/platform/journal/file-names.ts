import type { Environment } from 'ibanwerk/elma';

/** What a file in the journal can be, with the beginning and the ending of its name. */
const FORMS = {
  /** A request whose upload has begun. ELMA has seen nothing of it. */
  unsent: ['request', 'unsent'],
  /** A request that was committed to going out. */
  request: ['request', 'xml'],
  /** What reviewers decided about a request's reports. */
  notes: ['request', 'json'],
  /** An empty file in the place of a request that was erased on a person's demand. */
  erased: ['request', 'erased'],
  download: ['download', 'xml'],
} as const;

export interface JournalEntry {
  readonly kind: keyof typeof FORMS;
  /** A request's EingangsID, or a download's SHA-256. Numbers of rows would not do, since they repeat after a restore. */
  readonly key: string;
}

export interface JournalFile extends JournalEntry {
  readonly name: string;
  readonly environment: string;
  /** Its writing was not finished. */
  readonly isDraft: boolean;
}

export const DRAFT_ENDING = '.tmp';

const NAME = /^(request|download)-([A-Z]+)-([\da-f-]{36}|[\da-f]{64})\.([a-z]+)(\.tmp)?$/;

export function fileNameOf({ kind, key }: JournalEntry, environment: Environment): string {
  return `${FORMS[kind][0]}-${environment}-${key}.${FORMS[kind][1]}`;
}

/** Null for a name that the journal does not give. */
export function journalFileOf(name: string): JournalFile | null {
  const [, beginning, environment = '', key = '', ending, draft] = NAME.exec(name) ?? [];
  const kinds = Object.keys(FORMS) as JournalEntry['kind'][];
  const kind = kinds.find((one) => FORMS[one][0] === beginning && FORMS[one][1] === ending);
  return kind ? { kind, key, name, environment, isDraft: draft !== undefined } : null;
}

/** The file that marks a folder as the journal of a database. */
export const markName = (id: string): string => `journal-${id}.txt`;

export const isMark = (name: string): boolean => /^journal-[\da-f-]{36}\.txt$/.test(name);
