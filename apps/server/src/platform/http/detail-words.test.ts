import { packagePath } from 'ibanwerk/files';
import { readFileSync, readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { AUDIT_ACTIONS, AUDIT_DETAILS, SUBJECT_NAMES, nameActor, routes } from '../../contract/index.js';
import { describeDetails, inOneLine } from './detail-words.js';

const german = (details, list?) => inOneLine(describeDetails(details, list)).de;

function foundInSources(pattern) {
  const files = ['apps/server/src', 'migrations'].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true }).map((name) => packagePath(folder, String(name))),
  );
  const texts = files
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .map((file) => readFileSync(file, 'utf8'));
  return [...new Set(texts.flatMap((text) => [...text.matchAll(pattern)].map(([, found]) => found)))];
}

test.each([
  [{ count: 2, reports: ['113', '115'], imports: [] }, 'Anzahl: 2; Meldungen: 113, 115'],
  [{ filter: { state: 'rejected', returnCode: '01' } }, 'Auswahl: Status: Abgelehnt, Returncode: 01'],
  [{ kind: 'answer', verdict: null, delivery: '2' }, 'Art: Antwort; Lieferung: 2'],
  [{ roles: ['auditor', 'admin'], disabled: false }, 'Rollen: Revision, Administration; Gesperrt: nein'],
  [{ alsoIn: ['import 3', 'inbox-file 4'] }, 'Auch enthalten in: Import 3, Datei im Eingang 4'],
  [{ settledBefore: '2026-07-01T22:30:00.000Z' }, 'Erledigt vor: 02.07.2026 00:30:00'],
  [{ to: '2026-03-31' }, 'Bis: 31.03.2026'],
  [{ migration: '1', to: 'sepa' }, 'Übertragung: 1; Zielformat: SEPA'],
  [{ codes: { 14: 2 } }, 'Nach Code: 14: 2'],
  [{ constructor: 'toString' }, 'constructor: toString'],
])('%j reads "%s"', (details, words) => expect(german(details)).toBe(words));

test('a state is named as in the list that was exported', () => {
  expect(['reports', 'findings'].map((list) => german({ state: 'dismissed' }, list))).toEqual([
    'Status: Verworfen',
    'Status: Abgeschlossen',
  ]);
});

test('the actors that are no users have German names', () => {
  expect(['system', 'anonymous', 'cli:root', 'anna'].map((actor) => nameActor(actor).de)).toEqual([
    'System',
    'Nicht angemeldet',
    'root (Kommandozeile)',
    'anna',
  ]);
});

test('every action has a German name, also one that only SQL writes', () => {
  const written = foundInSources(/INSERT INTO audit_drafts[^;]*?'([a-z-]+\.[a-z-]+)'/g);
  expect(written).toContain('reports.codes-applied');
  expect(written.filter((action) => !(action in AUDIT_ACTIONS))).toEqual([]);
  expect(Object.values(AUDIT_ACTIONS).filter(([de, en]) => !de || de === en)).toEqual([]);
});

test('every type of subject in the sources has a German name', () => {
  const types = foundInSources(/\{ type: '([a-z-]+)', id\b/g);
  expect(types.length).toBeGreaterThan(15);
  expect(types.filter((type) => !(type in SUBJECT_NAMES))).toEqual([]);
});

test('every filter that an export records has a German name, and so has each of its choices', () => {
  const exports = Object.values(routes).filter(({ path }) => path.endsWith('/export'));
  const unnamed = exports.flatMap(({ path, query }) => {
    const list = path.split('/').at(-2);
    return Object.entries(z.toJSONSchema(query, { io: 'input' }).properties).flatMap(([key, schema]) => {
      if (!(key in AUDIT_DETAILS)) return [`${path}: ${key}`];
      const choices = (schema.enum ?? []).filter((value) => /[a-z]/.test(value));
      return choices
        .filter((value) => describeDetails({ [key]: value }, list)[0].value.de === value)
        .map((value) => `${path}: ${key}=${value}`);
    });
  });
  expect(exports.length).toBeGreaterThan(12);
  expect(unnamed).toEqual([]);
});
