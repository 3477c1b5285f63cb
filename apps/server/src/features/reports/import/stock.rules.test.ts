import { expect, test } from 'vitest';
import { needsReviewer } from './stock.rules.js';

test.each([
  [0, 0, true],
  [0, 2, true],
  [1, 4, false],
  [1, 5, true],
  [900, 100, false],
  [899, 101, true],
  [1000, 0, false],
])('a stock of %i rows that lacks %i people needs a reviewer: %s', (rows, droppedOut, expected) => {
  expect(needsReviewer({ rows, droppedOut })).toBe(expected);
});
