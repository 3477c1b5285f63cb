import { Entity, PrimaryColumn } from 'typeorm';

/** Records that a finding was announced on a channel, so that it is announced there only once. */
@Entity('finding_alerts')
export class FindingAlertEntity {
  @PrimaryColumn('bigint') findingId!: string;
  @PrimaryColumn('text') channel!: string;
}
