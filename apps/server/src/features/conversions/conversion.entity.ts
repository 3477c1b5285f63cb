import type { Problem, TableChoice, TableReading } from 'ibanwerk/files';
import type { CodeCounts } from 'ibanwerk/ibanhin';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Basis, ConversionState } from '../../contract/index.js';

/** The records that were forwarded to one BLZ, and how many of them have no usable reply. */
export interface Asked {
  readonly blz: string;
  readonly records: number;
  readonly open: number;
  /** An operator has recorded the bank's word that nothing changed. */
  readonly unchanged?: boolean;
  /** The bank has sent a cover note and nothing else, which a person must read. */
  readonly noted?: boolean;
}

/** What the sender of an upload has asked for. It goes before the customer's settings. */
export interface UploadChoice extends TableChoice {
  readonly changedOnly?: boolean;
}

/** A file that was handed in to get IBANs. One that repeats another has no result of its own. */
@Entity('conversions')
export class ConversionEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') state!: ConversionState;
  @Column('text', { nullable: true }) customer!: string | null;
  @Column('uuid') fileId!: string;
  @Column('text') sha256!: string;
  @Column('timestamptz') receivedAt!: Date;
  @Column('text') receivedBy!: string;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  /** The earlier conversion of the same bytes whose result this one shares. */
  @Column('bigint', { nullable: true }) repeats!: string | null;
  @Column('bigint', { nullable: true }) editionId!: string | null;
  @Column('json', { nullable: true }) basis!: Basis | null;
  /** A hash of all that the answer depends on, apart from the file. */
  @Column('text', { nullable: true }) policy!: string | null;
  /** A hash of the choice and of how many changes wait for their day. Null where there is neither. */
  @Column('text', { nullable: true }) variant!: string | null;
  @Column('json', { nullable: true }) choice!: UploadChoice | null;
  @Column('json', { nullable: true }) reading!: TableReading | null;
  @Column('integer') passedOver!: number;
  @Column('integer', { nullable: true }) changed!: number | null;
  /** The number that the files of its answer share in the outbox; 1 leaves their names as they are. */
  @Column('integer', { nullable: true }) outboxNumber!: number | null;
  @Column('integer') records!: number;
  @Column('json') codes!: CodeCounts;
  @Column('boolean') unchanged!: boolean;
  @Column('json') problems!: Problem[];
  @Column('integer') omittedProblems!: number;
  @Column('integer') omittedRecords!: number;
  @Column('text', { nullable: true }) forwardingId!: string | null;
  @Column('timestamptz', { nullable: true }) deadline!: Date | null;
  @Column('json') asked!: Asked[];
  @Column('json') replyProblems!: Problem[];
  /** What a waiting conversion is to do next: look at new replies, or stop waiting. */
  @Column('text', { nullable: true }) due!: 'collect' | 'close' | null;
}
