import type { MigrationTarget } from 'ibanwerk/payments';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The rewriting of a payment file in another format. */
@Entity('payment_migrations')
export class PaymentMigrationEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bigint') paymentFileId!: string;
  @Column('text') target!: MigrationTarget;
  @Column('bigint', { nullable: true }) editionId!: string | null;
  @Column('json') tallies!: Record<'input' | 'output' | 'remainder', { count: number; total: string }>;
  @Column('uuid') reportFileId!: string;
  @Column('uuid', { array: true }) fileIds!: string[];
  @Column('timestamptz') madeAt!: Date;
  @Column('text') madeBy!: string;
}
