import type { Problem } from './problem.js';

export interface Row {
  /** Where the row starts: its line in a text file, or its number in a sheet. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Set if the cells cannot be trusted, as after an unclosed quote. */
  readonly fault?: Problem;
  /** A sheet's cells that hold no usable value, by position. Only one that is needed spoils the row. */
  readonly flaws?: ReadonlyMap<number, CellFlaw>;
}

export interface CellFlaw {
  readonly code: 'error-cell' | 'no-value' | 'bad-date' | 'lost-digits' | 'hidden-digits' | 'bad-cell';
  /** Names the cell and the cause, and quotes no value. */
  readonly message: string;
}
