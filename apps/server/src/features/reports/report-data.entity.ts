import type { Problem } from 'ibanwerk/files';
import type { RawReport } from 'ibanwerk/kowa';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The personal data of a report. Retention erases a person by deleting this row. */
@Entity('report_data')
export class ReportDataEntity {
  @PrimaryColumn('bigint') reportId!: string;
  @Column('bytea') fingerprint!: Buffer;
  @Column('text', { nullable: true }) idNr!: string | null;
  @Column('text', { nullable: true }) birthDate!: string | null;
  @Column('text', { nullable: true }) lastName!: string | null;
  @Column('text', { nullable: true }) firstName!: string | null;
  @Column('text', { nullable: true }) iban!: string | null;
  @Column('text', { nullable: true }) bic!: string | null;
  @Column('text', { nullable: true }) reason!: string | null;
  @Column('text', { nullable: true }) kdOrdBegriff!: string | null;
  /** The row as it was handed in. Kept only if it failed its own checks. */
  @Column('jsonb', { nullable: true }) fields!: Partial<RawReport> | null;
  @Column('jsonb', { nullable: true }) problems!: Problem[] | null;
  @Column('text', { nullable: true }) note!: string | null;
  @Column('text', { nullable: true }) cancelReason!: string | null;
  /** Why a person made this report by hand. A Storno's reason is `cancelReason`. */
  @Column('text', { nullable: true }) stepReason!: string | null;
  /** An import that repeated this report, as the source's last word after other reports about the person. */
  @Column('bigint', { nullable: true }) repeatedInImport!: string | null;
}
