// The pictures of states and tables must agree with the code. test/browser/manual.test.ts checks their syntax.
import { describe, expect, test } from 'vitest';
import { CONVERSION_STATES, DELIVERY_STATES, REPORT_STATES } from '../../apps/server/src/contract/states.js';
import { DELIVERY_TRANSITIONS } from '../../apps/server/src/features/deliveries/delivery.rules.js';
import { REPORT_TRANSITIONS } from '../../apps/server/src/features/reports/report.rules.js';
import { blocks, read } from './pages.js';
import { tables } from './sources.js';

const sectionOf = (page, heading) =>
  read(page)
    .split(/^## /m)
    .find((section) => section.startsWith(`${heading}\n`));

/** The rows of a section's tables that begin with a name in backticks: that name, and the next cell. */
const rowsOf = (section) => [...section.matchAll(/^\| `(\w+)` +\| (.*?) +\|/gm)].map((row) => row.slice(1));

const sorted = (names) => [...new Set(names)].sort();

describe('the states', () => {
  const section = (heading) => sectionOf('docs/reference/states.md', heading);
  const arrowsOf = (heading) =>
    [...blocks(section(heading), 'mermaid')[0].matchAll(/^ *(\w+) --> (\w+)(?:: (.*))?$/gm)].map(
      ([, from, to, label]) => ({ from, to, label }),
    );

  test.each([
    ['A report', REPORT_STATES],
    ['A delivery', DELIVERY_STATES],
    ['A conversion', CONVERSION_STATES],
  ])('%s: each state is explained', (heading, states) => {
    expect(rowsOf(section(heading)).map(([state]) => state)).toEqual(states);
  });

  test("a report's picture has every state, and only true transitions", () => {
    const arrows = arrowsOf('A report');
    const isTrue = ({ from, to, label }) =>
      REPORT_TRANSITIONS[label]?.to === to && REPORT_TRANSITIONS[label].from.includes(from);
    expect(sorted(arrows.flatMap(({ from, to }) => [from, to]))).toEqual(sorted(REPORT_STATES));
    expect(arrows.filter((arrow) => !isTrue(arrow))).toEqual([]);
  });

  test("a delivery's picture has exactly the transitions of the code", () => {
    const transitions = Object.entries(DELIVERY_TRANSITIONS).flatMap(([from, next]) =>
      next.map((to) => `${from} to ${to}`),
    );
    expect(sorted(arrowsOf('A delivery').map(({ from, to }) => `${from} to ${to}`))).toEqual(
      sorted(transitions),
    );
  });
});

describe('the data model', () => {
  const PAGE = 'docs/reference/data-model.md';
  const columnsOf = (table) => tables.find(({ name }) => name === table)?.columns ?? [];
  const personal = rowsOf(sectionOf(PAGE, 'Where personal data is'));

  describe.each(blocks(read(PAGE), 'mermaid').map((picture, at) => [at + 1, picture]))(
    'picture %i',
    (_, picture) => {
      const links = [...picture.matchAll(/^ *(\w+) \S+--\S+ (\w+) : (\w+)$/gm)].map((link) => link.slice(1));

      test('each line joins two tables by a column of the second', () => {
        expect(links).toHaveLength(picture.split('--').length - 1);
        expect(
          links.filter(([to, from, column]) => !columnsOf(to).length || !columnsOf(from).includes(column)),
        ).toEqual([]);
      });

      test('exactly the tables with personal data are shaded', () => {
        const shown = links.flatMap(([to, from]) => [to, from]);
        expect(sorted(/^ *class (\S+) personal$/m.exec(picture)[1].split(','))).toEqual(
          sorted(personal.map(([table]) => table).filter((table) => shown.includes(table))),
        );
      });
    },
  );

  test('the columns with personal data exist', () => {
    const named = personal.flatMap(([table, cell]) =>
      [...cell.matchAll(/`(\w+)`/g)].map(([, column]) => [table, column]),
    );
    expect(named).toContainEqual(['deliveries', 'note']);
    expect(named.filter(([table, column]) => !columnsOf(table).includes(column))).toEqual([]);
  });

  test('each table says what its rows are', () => {
    expect(tables.map(({ name }) => name)).toContain('reports');
    expect(tables.filter(({ description }) => !description)).toEqual([]);
  });
});
