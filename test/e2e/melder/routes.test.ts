import { expect, test } from 'vitest';
import { routes } from '../../../apps/server/src/contract/index.js';
import { ROUTE_CASES } from './route-cases.js';
import { OTHER, OWN, nobody, twoMelder } from './two-melder.fixture.js';

const casesThat = (kind) => Object.entries(ROUTE_CASES).filter(([, given]) => given[kind]);

test('the table has every route, and agrees with the contract on what is refused or open', () => {
  const declared = ({ limited }) => (['refused', 'same'].includes(limited) ? limited : 'kept apart');
  const tested = ({ refused, same, reads, names, elsewhere }) =>
    refused ? 'refused' : same ? 'same' : (reads ?? names ?? elsewhere) && 'kept apart';
  const each = (table, kindOf) =>
    Object.fromEntries(Object.entries(table).map(([name, row]) => [name, kindOf(row)]));
  expect(each(ROUTE_CASES, tested)).toEqual(each(routes, declared));
});

async function readAll(client, ids) {
  const answers = {};
  for (const [name, { reads, view = (body) => body }] of casesThat('reads'))
    answers[name] = view(await client.ok(name, reads(ids)));
  return answers;
}

/** The answer, with a placeholder for each id that the request has named. */
async function answerTo(client, name, parts, ids) {
  const { status, body } = await client.call(name, parts);
  const named = Object.values(ids).filter((id) => JSON.stringify(parts).includes(`"${id}"`));
  const text = JSON.stringify(body);
  return `${status} ${named.reduce((rest, id) => rest.replace(new RegExp(`\\b${id}\\b`, 'g'), '?'), text)}`;
}

const OTHERS_ROWS = `
  SELECT to_json(r) FROM reports r WHERE reporter_id = $1
  UNION ALL SELECT to_json(d) FROM deliveries d WHERE reporter_id = $1
  UNION ALL SELECT to_json(a) FROM report_arrivals a WHERE reporter_id = $1
  UNION ALL SELECT to_json(o) FROM dropouts o WHERE reporter_id = $1
  UNION ALL SELECT to_json(f) FROM findings f WHERE reporter_of('finding', id::text) = $1
  UNION ALL SELECT to_json(n) FROM case_notes n JOIN cases c ON c.id = case_id
    WHERE reporter_of('report', report_id::text) = $1
  UNION ALL SELECT to_json(t) FROM api_tokens t WHERE name = $1`;

test('no route shows or changes anything of another Melder', async () => {
  const { site, lena, adam, fill } = await twoMelder();
  const othersRows = async () =>
    (await site.query(OTHERS_ROWS, [OTHER])).map((row) => JSON.stringify(row)).sort();

  for (const [name] of casesThat('refused')) {
    const { status, body } = await lena.call(name, { params: { id: 1, name: 'x', fileId: 1 } });
    expect.soft([status, body.code], name).toEqual([403, 'all-melder-needed']);
  }

  const own = await fill(OWN);
  const alone = { lena: await readAll(lena, own), adam: await readAll(adam, own) };
  const other = await fill(OTHER);
  const together = { lena: await readAll(lena, own), adam: await readAll(adam, own) };
  for (const [name] of casesThat('reads')) {
    expect.soft(together.lena[name], name).toEqual(alone.lena[name]);
    expect.soft(together.adam[name], `${name} without a limit`).not.toEqual(alone.adam[name]);
    // A list that is always empty would pass the first check too.
    const { items = [true] } = together.lena[name];
    expect.soft(items.length, `${name} shows the own rows`).toBeGreaterThan(0);
  }

  const untouched = await othersRows();
  own.basis = other.basis;
  const missing = nobody(other);
  for (const [name, { names, sweeps }] of casesThat('names')) {
    const unknown = await answerTo(lena, name, names(missing), missing);
    expect.soft(await answerTo(lena, name, names(other), other), name).toBe(unknown);
    if (routes[name].params) expect.soft(unknown, name).toMatch(/^404 /);
    if (sweeps) expect.soft((await lena.ok(name, sweeps(own))).done, `${name} by filter`).toBeGreaterThan(0);
    expect.soft(await answerTo(lena, name, names(own), own), `${name} with the own ids`).not.toBe(unknown);
    expect(await othersRows(), name).toEqual(untouched);
  }
});
