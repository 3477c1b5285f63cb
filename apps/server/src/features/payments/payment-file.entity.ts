import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An uploaded payment file, with the summary of its check. */
@Entity('payment_files')
export class PaymentFileEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('uuid') fileId!: string;
  @Column('uuid') reportFileId!: string;
  @Column('uuid', { nullable: true }) mandatesFileId!: string | null;
  @Column('text') format!: string;
  @Column('text') title!: string;
  @Column('integer') count!: number;
  @Column('text') total!: string;
  @Column('integer') errors!: number;
  @Column('integer') warnings!: number;
  @Column('timestamptz') uploadedAt!: Date;
  @Column('text') uploadedBy!: string;
}
