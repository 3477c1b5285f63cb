import { Entity, PrimaryColumn } from 'typeorm';

/** An accepted report whose IBAN was out of date at the last check. The new IBAN is computed when it is needed. */
@Entity('outdated_accounts')
export class OutdatedAccountEntity {
  @PrimaryColumn('bigint') reportId!: string;
}
