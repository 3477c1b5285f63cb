import type { Message } from './request.js';

export interface Participant {
  readonly zulassungsnummer: string;
  readonly kind: 'bank' | 'familienkasse';
  /** Stillgelegt. */
  readonly closed?: boolean;
}

/** What the BZSt knows of a person, and a Melder cannot look up. */
export interface Person {
  readonly idNr: string;
  /** YYYY-MM-DD. Another date draws 01. */
  readonly birthDate: string;
  /** If given, any other IBAN draws 03. */
  readonly ibans?: readonly string[];
}

/** One SFTP request, seen before it is carried out, and again after that but before its reply. */
export interface Step {
  /** As in the protocol: OPEN, WRITE, CLOSE, RENAME, OPENDIR, READDIR, READ, REMOVE and so on. */
  readonly operation: string;
  /** Such as `/upload/NAME.xml.tmp`. For RENAME, the old name. */
  readonly path: string;
  readonly phase: 'before' | 'after';
}

/** `drop` cuts the connection, `stall` leaves it open and silent, `refuse` replies with a failure. */
export type Fault = 'drop' | 'stall' | 'refuse';

/** All of this can be changed while the sandbox runs. */
export interface Behaviour {
  /** The Zulassungsnummer that the ELMA account belongs to. Without it, any sender will do. */
  readonly sender?: string;
  /** A Melder who is not listed is a bank, unless its name says Familienkasse. */
  readonly participants?: readonly Participant[];
  /** Whoever is not among `participants` is unknown, and the file is refused. */
  readonly listedParticipantsOnly?: boolean;
  readonly people?: readonly Person[];
  /** Whoever is not among `people` draws 01. */
  readonly listedPeopleOnly?: boolean;
  /** A return code in place of the one that the checks give. */
  readonly codeFor?: (message: Message) => string | undefined;
  /** Hears of each record and its return code, in the order of processing. */
  readonly onRecord?: (message: Message, code: string) => void;

  /** Splits an answer into files of at most so many records. */
  readonly recordsPerAnswer?: number;
  /** The last answer file comes first. */
  readonly reverseAnswers?: boolean;
  /** How many further copies of each answer file come, under other names. */
  readonly repeatAnswers?: number;
  /** Milliseconds from a delivery's processing to its answers. */
  readonly answerDelay?: number;
  /** The feedback comes only after the answers. */
  readonly answersFirst?: boolean;
  /** The status for a file that passed, to rehearse feedback in other words. */
  readonly acceptedStatus?: string;
  /** These keep files back until they are switched off. */
  readonly holdFeedback?: boolean;
  readonly holdAnswers?: boolean;
  /** Leaves uploads where they are until it is switched off. */
  readonly holdUploads?: boolean;

  /** The request waits for this, so a test can also kill its client here. */
  readonly intercept?: (step: Step) => Fault | undefined | Promise<Fault | undefined>;
  /** The chance, from 0 to 1, that a step cuts the connection. Of a file's reads or writes only the first counts. */
  readonly dropRate?: number;
}
