import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { JobOutcome } from './job.js';

/** The schedule and the last run of a job, shared by all nodes. */
@Entity('jobs')
export class JobEntity {
  @PrimaryColumn('text') name!: string;
  @Column('text', { nullable: true }) schedule!: string | null;
  @Column('timestamptz', { nullable: true }) nextRunAt!: Date | null;
  /** A run is due while more were requested than served. One run serves all requests made before its start. */
  @Column('bigint') requested!: string;
  @Column('bigint') served!: string;
  @Column('timestamptz', { nullable: true }) startedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;
  @Column('timestamptz', { nullable: true }) succeededAt!: Date | null;
  @Column('text', { nullable: true }) outcome!: JobOutcome | null;
}
