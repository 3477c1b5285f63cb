import { expect, test } from 'vitest';
import { Excerpt, MAX_PDF_ROWS } from './contents.js';

test('an excerpt merges neighbours, stays bounded and counts what it leaves out', () => {
  const excerpt = new Excerpt((last, next) => (last === next ? last : undefined));
  for (const row of [1, 1, 1, ...Array.from({ length: MAX_PDF_ROWS + 4 }, (_, at) => at + 2), MAX_PDF_ROWS])
    excerpt.add(row);
  expect(excerpt).toMatchObject({ rows: { length: MAX_PDF_ROWS }, omitted: 6, total: MAX_PDF_ROWS + 8 });
});
