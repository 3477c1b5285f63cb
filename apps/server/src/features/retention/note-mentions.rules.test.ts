import { expect, test } from 'vitest';
import { namesPerson } from './note-mentions.rules.js';

// All data is invented.
const GABI = { lastName: 'Müller-Weiß', firstName: 'Gabi Maria', iban: 'DE89370400440532013000' };
const ON_FINDING = { lastName: null, firstName: null, iban: null };
const namesGabi = namesPerson('86095742719', [GABI, { lastName: 'Ohne', firstName: null, iban: 'DE' }]);

test.each([
  ['IdNr 86 095 742 719 geprüft', ON_FINDING, true],
  ['Vorgang 186095742719', ON_FINDING, false],
  ['de89 3704 0044 0532 0130 00 ist aufgelöst', ON_FINDING, true],
  ['MUELLER WEISS, Gabi angerufen', ON_FINDING, true],
  ['Gabi Müller-Weiß'.normalize('NFD'), ON_FINDING, true],
  ['Frau Müller-Weiß angerufen', ON_FINDING, false],
  ['Gabie Müller-Weißer', ON_FINDING, false],
  ['Ohne Rückruf, DE fehlt', ON_FINDING, false],
  ['Gabi Müller-Weiß angerufen', { ...GABI, iban: null }, false],
  ['DE89370400440532013000 gehört der Mutter', { ...GABI, firstName: 'Tim' }, false],
  ['Schwester von Gabi Müller-Weiß', { ...GABI, firstName: 'Tina' }, true],
  ['Verwechselt mit 86095742719', GABI, true],
])('%s', (text, place, named) => {
  expect(namesGabi({ ...place, text })).toBe(named);
});
