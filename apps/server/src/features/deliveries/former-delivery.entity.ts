import { Entity, PrimaryColumn } from 'typeorm';

/** A delivery that a report was in before its present one, so that a late answer still finds the report. */
@Entity('former_deliveries')
export class FormerDeliveryEntity {
  @PrimaryColumn('bigint') deliveryId!: string;
  @PrimaryColumn('bigint') reportId!: string;
}
