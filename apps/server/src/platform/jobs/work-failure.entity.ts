import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A row on which a worker has failed, and when the worker tries it again. */
@Entity('work_failures')
export class WorkFailureEntity {
  @PrimaryColumn('text') worker!: string;
  @PrimaryColumn('text') rowId!: string;
  @Column('integer') attempts!: number;
  @Column('text') error!: string;
  @Column('timestamptz') retryAt!: Date;
  /** The step has ended the process too often, and waits until a person releases it. */
  @Column('boolean') setAside!: boolean;
}
