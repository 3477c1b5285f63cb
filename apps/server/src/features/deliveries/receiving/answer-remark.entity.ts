import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Remark } from './answer.rules.js';

/** An answer of the BZSt that is more than the plain return code of one of our reports. */
@Entity('answer_remarks')
export class AnswerRemarkEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bigint') downloadId!: string;
  @Column('bigint', { nullable: true }) reportId!: string | null;
  @Column('text') meldUuid!: string;
  @Column('text') returnCode!: string;
  @Column('text') remark!: Remark;
  @Column('text', { nullable: true }) detail!: string | null;
}
