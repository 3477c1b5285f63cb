import type { Bank } from 'ibanwerk/accounts';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One edition of the Bundesbank's directory. Apart from its withdrawal, it never changes. */
@Entity('directory_editions')
export class DirectoryEditionEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('text') name!: string;
  @Column('text') sha256!: string;
  @Column('text') knowledge!: 'extended' | 'public';
  @Column('date') validFrom!: string;
  @Column('date') validUntil!: string;
  @Column('text') dates!: 'stated' | 'given' | 'assumed';
  @Column('integer') bankCount!: number;
  /** Several megabytes, so it is read only when a query selects it. */
  @Column('json', { select: false }) banks!: Bank[];
  @Column('timestamptz') importedAt!: Date;
  @Column('text') importedBy!: string;
  @Column('timestamptz', { nullable: true }) withdrawnAt!: Date | null;
}
