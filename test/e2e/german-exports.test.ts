import { packagePath, splitCsv } from 'ibanwerk/files';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { routes } from '../../apps/server/src/contract/index.js';
import { storedSite } from './stored-site.fixture.js';
import { column } from './reporting.fixture.js';

/** Each code that the API declares anywhere, such as `dismissed`. */
function declaredCodes() {
  const codes = [];
  JSON.parse(readFileSync(packagePath('test/snapshots/openapi.json'), 'utf8'), (key, value) => {
    if (key === 'enum') codes.push(...value);
    return value;
  });
  return codes;
}

const STORED_CODES = `
  SELECT unnest(ARRAY[action, subject_type]) FROM audit_entries UNION SELECT json_object_keys(details) FROM audit_entries
  UNION SELECT unnest(ARRAY[kind, subject_type]) FROM findings UNION SELECT jsonb_object_keys(parameters) FROM findings
  UNION VALUES ('system'), ('anonymous'), ('true'), ('false'), ('null'), ('cli')`;

/** Users and Melder of the stored database are called `admin` or `bank`. */
const CHOSEN_NAMES = `
  SELECT actor FROM audit_entries WHERE actor NOT IN ('system', 'anonymous') UNION SELECT reporter_id FROM report_imports`;

/** These columns hold what users chose. */
const OWN_WORDS = ['Datei', 'Begründung'];

async function exported(user, name, query) {
  const { status, body, headers } = await user.call(name, {
    params: { id: name === 'exportEditionChanges' ? 2 : 1 },
    query: { format: 'csv', ...query },
  });
  expect(status, name).toBe(200);
  const [header, ...rows] = body
    .slice(1, -2)
    .split('\r\n')
    .map((line) => splitCsv(line, ';'));
  return {
    name: /filename="?([^";]+)/.exec(headers.get('content-disposition'))[1],
    rows: rows.map((cells) => Object.fromEntries(header.map((title, at) => [title, cells[at]]))),
  };
}

test('exports in German hold no code, those for programs keep theirs, and lists give their totals', async () => {
  const { site, as, limitedTo, stranger } = await storedSite();
  const admin = await as('a.admin', 'admin');
  await stranger.call('login', { body: { username: 'nobody', password: 'an invented password' } });
  await admin.ok('getReport', { params: { id: 1 } });
  await admin.ok('verifyAudit');
  const directory = readFileSync(packagePath('examples/blz-sample.txt'), 'latin1');
  await admin.ok('importEdition', {
    query: { fileName: 'blz.txt', validFrom: '2090-01-01', validUntil: '2090-03-31' },
    body: Buffer.from(directory.replaceAll('Musterbank AG', 'Musterbank KG'), 'latin1'),
  });

  // The audit trail comes last, so that it holds the other exports.
  const names = Object.keys(routes).filter((name) => routes[name].path.endsWith('/export'));
  const tables = {};
  for (const name of [...names.filter((name) => name !== 'exportAudit'), 'exportAudit'])
    tables[name] = (await exported(admin, name, { language: 'de' })).rows;

  const codes = new Set([...declaredCodes(), ...(await column(site, STORED_CODES))]);
  for (const name of await column(site, CHOSEN_NAMES)) codes.delete(name);
  const isCode = (word) => /^[a-z]/.test(word) && codes.has(word);
  const english = Object.entries(tables).flatMap(([name, rows]) =>
    rows.flatMap(Object.entries).flatMap(([title, cell]) =>
      OWN_WORDS.includes(title)
        ? []
        : cell
            .split(/[\s,;:"{}[\]]+/)
            .filter(isCode)
            .map((word) => `${name}, ${title}: ${word}`),
    ),
  );
  expect([...new Set(english)]).toEqual([]);
  expect(names.filter((name) => tables[name].length > 0).length).toBeGreaterThanOrEqual(12);
  expect(tables.exportAudit).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ Wer: 'Nicht angemeldet', Was: 'Anmeldung fehlgeschlagen' }),
      expect.objectContaining({ Was: 'Meldung geöffnet', Gegenstand: 'Meldung', Kennung: '1' }),
      expect.objectContaining({ Kennung: 'Lieferungen', Angaben: 'Format: CSV; Sprache: Deutsch' }),
    ]),
  );

  const cancelled = async (query) =>
    (await exported(admin, 'exportReports', { state: 'cancelled', ...query })).rows;
  expect(await cancelled({ language: 'de' })).toMatchObject([{ Art: 'IBAN-Meldung', Status: 'Storniert' }]);
  expect(await cancelled({})).toMatchObject([{ Art: 'iban', Status: 'cancelled' }]);
  expect(await cancelled({ language: 'en' })).toMatchObject([{ Kind: 'iban', State: 'cancelled' }]);
  expect((await exported(admin, 'exportAudit', { from: '2026-01-01', to: '2026-03-31' })).name).toBe(
    'ibanwerk-audit-2026-01-01_2026-03-31.csv',
  );

  for (const name of names.filter((name) => name !== 'exportAudit')) {
    const list = Object.keys(routes).find(
      (other) => routes[other].method === 'GET' && `${routes[other].path}/export` === routes[name].path,
    );
    const params = { id: name === 'exportEditionChanges' ? 2 : 1 };
    const { total } = await admin.ok(list, { params, query: { limit: 1, total: true } });
    expect(total, list).toBe(tables[name].length);
  }
  const limited = await limitedTo(['familienkasse'], 'lena', 'auditor');
  for (const [user, query] of [
    [admin, { state: 'accepted' }],
    [admin, { deliveryId: 1, returnCode: '00' }],
    [admin, { state: 'accepted', kind: 'storno' }],
    [limited, {}],
  ]) {
    const { items, total } = await user.ok('listReports', { query: { ...query, limit: 200, total: true } });
    expect(items.length).toBeGreaterThan(0);
    expect(total).toBe(items.length);
  }
});
