import { expect, test } from 'vitest';
import { Subjects } from './across-rows.js';

test('finds the repeated subjects among many, however far apart they stand', () => {
  const subjects = new Subjects();
  const many = Array.from({ length: 200_000 }, (_, n) => 10_000_000_000 + 7 * n);
  const repeated = [many[0], many[100_000], many.at(-1), -(2 ** 47), 0, Infinity];

  for (const subject of [NaN, -(2 ** 47), 0, Infinity, ...many, NaN, -many[1], ...repeated])
    subjects.add(subject);

  expect(subjects.repeated()).toEqual(new Set(repeated));
});
