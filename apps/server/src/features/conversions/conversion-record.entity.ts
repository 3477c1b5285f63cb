import type { StatusCode } from 'ibanwerk/accounts';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A converted record that needs attention. Account and IBAN are stored masked. */
@Entity('conversion_records')
export class ConversionRecordEntity {
  @PrimaryColumn('bigint') conversionId!: string;
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('integer') line!: number;
  @Column('text') reference!: string;
  @Column('text') blz!: string;
  @Column('text') account!: string;
  @Column('text') code!: StatusCode;
  @Column('text') reasonDe!: string;
  @Column('text') reasonEn!: string;
  @Column('text', { nullable: true }) iban!: string | null;
  @Column('text', { nullable: true }) bic!: string | null;
}
