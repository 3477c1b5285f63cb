import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Reports of one Melder whose last change has this place in the feed. A row stays when all its reports have moved on. */
@Entity('report_feed')
export class FeedRowEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) number!: string;
  /** Random. A database that was restored gives out numbers a second time, but not stamps. */
  @Column('uuid') stamp!: string;
  @Column('text') reporterId!: string;
  /** The run of consecutive ids that its reports lie in. */
  @Column('bigint') block!: string;
  @Column('int8multirange') reportIds!: string;
}
