import { Entity, PrimaryColumn } from 'typeorm';

/** A settled dropout whom an import has taken off the list. It is kept for the journal, since no report may show it. */
@Entity('returned_dropouts')
export class ReturnedDropoutEntity {
  @PrimaryColumn('bigint') importId!: string;
  /** The report that was in force. */
  @PrimaryColumn('bigint') reportId!: string;
}
