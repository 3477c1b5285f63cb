import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A person whom the Melder's last whole stock lacks, although a report about them is in force. */
@Entity('dropouts')
export class DropoutEntity {
  /** The report that is in force. */
  @PrimaryColumn('bigint') reportId!: string;
  @Column('text') reporterId!: string;
  /** The stock that first lacked the person. */
  @Column('bigint') importId!: string;
  /** When a reviewer made a Leermeldung, or decided to make none. */
  @Column('timestamptz', { nullable: true }) settledAt!: Date | null;
  @Column('text', { nullable: true }) settledBy!: string | null;
}
