import type { IsoDate } from '../model.js';
import type { Mandates } from './mandates.js';
import type { MigrationOptions } from './types.js';

/** The options of a migration, checked, and what was loaded for them. */
export interface Context extends MigrationOptions {
  readonly today: IsoDate;
  readonly mandateTable?: Mandates;
}
