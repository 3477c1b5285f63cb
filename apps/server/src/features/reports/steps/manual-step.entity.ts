import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ChangedField, StepKind } from '../../../contract/index.js';

/**
 * How a person made a report by hand. The step's author and time are those of its import. Its reason and the old and
 * new values are personal data, and lie in `report_data`.
 */
@Entity('manual_steps')
export class ManualStepEntity {
  @PrimaryColumn('bigint') reportId!: string;
  @Column('bigint') importId!: string;
  @Column('text') kind!: StepKind;
  /** The report that this one corrects, repeats, follows or cancels. Null for an entry, and where it is not known. */
  @Column('bigint', { nullable: true }) predecessorId!: string | null;
  /** Null where it is not known. */
  @Column('text', { array: true, nullable: true }) changedFields!: ChangedField[] | null;
  /** The others who imported or changed the values that the report took over. A Storno takes over none. */
  @Column('text', { array: true }) earlierAuthors!: string[];
}
