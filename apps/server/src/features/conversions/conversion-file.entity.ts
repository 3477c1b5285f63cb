import type { FileRole } from 'ibanwerk/ibanhin';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A `reply-note` is another bank's cover note. A `renamed-note` is ours, with the names that its files got in the outbox. */
export type FileKind = FileRole | 'input' | 'refusal' | 'reply' | 'reply-note' | 'renamed-note';

/** Links a conversion to one of its stored files. */
@Entity('conversion_files')
export class ConversionFileEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bigint') conversionId!: string;
  @Column('uuid') fileId!: string;
  @Column('text') kind!: FileKind;
}
