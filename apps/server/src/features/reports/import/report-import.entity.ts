import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Origin } from './import-facts.js';

/** The file, submission or review action that reports came from. Its actor is their author. */
@Entity('report_imports')
export class ReportImportEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') reporterId!: string;
  @Column('text') origin!: Origin;
  @Column('text') actor!: string;
  @Column('timestamptz') importedAt!: Date;
  @Column('uuid', { nullable: true }) fileId!: string | null;
  @Column('integer') ready!: number;
  @Column('integer') invalid!: number;
  @Column('integer') unchanged!: number;
  @Column('integer') known!: number;
}
