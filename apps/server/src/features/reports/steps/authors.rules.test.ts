import { expect, it } from 'vitest';
import { groupByAuthors } from './authors.rules.js';

it.each([
  ['two reviewers correct what an operator imported', ['anna olga', 'bert olga', 'anna olga'], '1 3 | 2'],
  ['the inbox is no person', ['system', 'anna system', 'anna'], '1 | 2 3'],
  ['a login and its shell account are one', ['Anna', 'cli:anna', 'anna cli:anna'], '1 2 3'],
  ['who came first does not matter', ['anna bert', 'anna', 'bert anna'], '1 3 | 2'],
])('imports share a delivery by their authors: %s', (_, authors, groups) => {
  const imports = authors.map((names, n) => ({ id: `${n + 1}`, authors: names.split(' ') }));
  expect(
    groupByAuthors(imports)
      .map((ids) => ids.join(' '))
      .join(' | '),
  ).toBe(groups);
});
