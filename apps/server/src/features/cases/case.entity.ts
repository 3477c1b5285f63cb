import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Who works on one report or one finding, and when it is to be looked at again. */
@Entity('cases')
export class CaseEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bigint', { nullable: true }) reportId!: string | null;
  @Column('bigint', { nullable: true }) findingId!: string | null;
  /** A user name. */
  @Column('text', { nullable: true }) assignee!: string | null;
  /** The Wiedervorlage. */
  @Column('date', { nullable: true }) followUpOn!: string | null;
}
