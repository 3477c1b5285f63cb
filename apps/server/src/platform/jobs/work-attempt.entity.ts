import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An attempt at a step that has begun and not ended. If nobody holds the step's lock, its process has died. */
@Entity('work_attempts')
export class WorkAttemptEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') worker!: string;
  @Column('text') rowId!: string;
}
