import type { Environment } from 'ibanwerk/elma';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The only row says whether this database holds TEST or PRODUKTION reports. */
@Entity('elma_account')
export class ElmaAccountEntity {
  @PrimaryColumn('boolean') onlyRow!: boolean;
  @Column('text') environment!: Environment;
  @Column('timestamptz', { nullable: true }) lastPollAt!: Date | null;
}
