import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What a reviewer wrote on a case. The text is personal data: it goes into no log and no audit entry. */
@Entity('case_notes')
export class CaseNoteEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bigint') caseId!: string;
  @Column('text') author!: string;
  @Column('timestamptz') writtenAt!: Date;
  @Column('text') text!: string;
}
