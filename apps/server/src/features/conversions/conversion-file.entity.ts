import type { FileRole } from 'ibanwerk/ibanhin';
import { Column, Entity, PrimaryColumn } from 'typeorm';

export type FileKind = FileRole | 'input' | 'refusal' | 'reply';

/** Links a conversion to one of its stored files. */
@Entity('conversion_files')
export class ConversionFileEntity {
  @PrimaryColumn('bigint', { generated: 'identity' }) id!: string;
  @Column('bigint') conversionId!: string;
  @Column('uuid') fileId!: string;
  @Column('text') kind!: FileKind;
}
