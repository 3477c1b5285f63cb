import { getHeapStatistics } from 'node:v8';
import { formatBytes } from '../limits.js';
import { InputError } from '../problem.js';
import type { Row } from '../row.js';

/** What a reader's objects and indexes take for one row, apart from its text. */
const BYTES_PER_ROW = 1000;
const BYTES_PER_CHARACTER = 2;
const SHARE_OF_HEAP = 2 / 3;

/**
 * For a reader that keeps a whole table in memory. Passes the rows on, and refuses the file before they can exhaust
 * the heap, which would end the process. It counts rows and text, so the same file always gets the same verdict.
 */
export async function* withinMemory(
  file: string,
  batches: AsyncIterable<readonly Row[]>,
): AsyncGenerator<readonly Row[]> {
  const heap = getHeapStatistics().heap_size_limit;
  let left = heap * SHARE_OF_HEAP;
  for await (const rows of batches) {
    for (const { line, cells } of rows) {
      left -= cells.reduce((bytes, cell) => bytes + cell.length * BYTES_PER_CHARACTER, BYTES_PER_ROW);
      if (left >= 0) continue;
      const cause = `the table is too large to be kept in Node's memory of ${formatBytes(heap)}`;
      const advice = 'split it, or raise --max-old-space-size in NODE_OPTIONS';
      throw new InputError(file, 'limit', `${cause}; ${advice}`, { line });
    }
    yield rows;
  }
}
