import { expect, test } from 'vitest';
import { parseSettings } from '../../settings/load.js';
import { scopeOfGroups } from './limits.rules.js';

const GROUPS = { nord: ['b', 'a'], sued: ['b', 'c'], revision: 'all' as const, odd: ['all'] };

test.each([
  [undefined, ['nord'], null],
  [GROUPS, ['nord'], ['a', 'b']],
  [GROUPS, ['sued', 'nord', 'kantine'], ['a', 'b', 'c']],
  [GROUPS, ['nord', 'revision'], null],
  [GROUPS, ['kantine', 'constructor', undefined], []],
  [GROUPS, ['odd'], ['all']],
  [{}, ['nord'], []],
])('the groups %j give someone in %j the scope %j', (groups, granted, scope) => {
  expect(scopeOfGroups(groups, granted)).toEqual(scope);
});

test('the settings refuse a group whose Melder does not exist', () => {
  const oidc = { issuer: 'https://login.example', clientId: 'x', reporters: { nord: ['kase'] } };
  const text = JSON.stringify({ access: { publicUrl: 'https://ibanwerk.example', oidc } });
  expect(() => parseSettings(text, 'a.yaml')).toThrow(/access\.oidc\.reporters\.nord.*no Melder "kase"/s);
});
