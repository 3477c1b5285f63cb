import { describe, expect, it } from 'vitest';
import { REPORT_STATES } from '../../contract/states.js';
import { REPORT_TRANSITIONS, allowedActions, refusalOf, stateAfter } from './report.rules.js';

const REPORTERS = [{ id: 'bank' }];
const report = (state, facts = {}) => ({
  state,
  kind: 'iban',
  fault: null,
  reporterId: 'bank',
  erased: false,
  cancelling: false,
  ...facts,
});

describe('transitions', () => {
  it.each([
    ['invalid', 'sent accepted rejected cancelled replaced dismissed'],
    ['ready', 'batched sent invalid accepted rejected cancelled replaced dismissed'],
    ['batched', 'sent ready invalid accepted rejected cancelled'],
    ['sent', 'ready invalid accepted rejected cancelled'],
    ['accepted', 'cancelled'],
    ['rejected', 'accepted cancelled replaced dismissed'],
    ['replaced', 'accepted cancelled'],
    ['dismissed', 'accepted cancelled'],
    ['cancelled', ''],
  ])('a report that is %s can become: %s', (state, next) => {
    const reached = Object.keys(REPORT_TRANSITIONS).map((transition) => stateAfter(transition, state));
    expect([...new Set(reached)].filter((other) => other !== state).join(' ')).toBe(next);
  });
});

describe('actions', () => {
  const gone = { reporterId: 'sold' };

  it.each([
    ['invalid', {}, 'correct resend dismiss'],
    ['rejected', {}, 'correct resend dismiss'],
    ['ready', {}, 'correct dismiss'],
    ['accepted', {}, 'resend cancel'],
    ...['batched', 'sent', 'cancelled', 'replaced', 'dismissed'].map((state) => [state, {}, '']),
    ['invalid', { fault: 'unreadable-row' }, 'correct dismiss'],
    ['rejected', { erased: true }, 'dismiss'],
    ['accepted', { erased: true }, 'cancel'],
    ['accepted', { kind: 'storno' }, ''],
    ['accepted', { cancelling: true }, ''],
    ['invalid', gone, 'dismiss'],
    ['ready', gone, 'dismiss'],
    ['accepted', gone, ''],
  ])('a report that is %s, with %j, offers: %s', (state, facts, actions) => {
    expect(allowedActions(report(state, facts), REPORTERS).join(' ')).toBe(actions);
  });

  it.each([
    ['dismiss', 'replaced', {}, 'already-settled', 'the report is replaced already'],
    ['dismiss', 'sent', {}, 'wrong-state', 'a report that is sent cannot be dismissed'],
    ['resend', 'invalid', { fault: 'unreadable-row' }, 'wrong-state', 'it needs a correction'],
    ['correct', 'invalid', gone, 'wrong-state', 'the reporter sold is no longer in the settings'],
    ['correct', 'invalid', { erased: true }, 'wrong-state', 'has been erased'],
    ['cancel', 'accepted', { kind: 'storno' }, 'wrong-state', 'a Storno cannot be cancelled'],
    ['cancel', 'accepted', { cancelling: true }, 'already-settled', 'on its way'],
  ])('%s is refused for a report that is %s, with %j', (action, state, facts, refusal, message) => {
    expect(refusalOf(action, report(state, facts), REPORTERS)).toEqual({
      refusal,
      de: expect.stringMatching(/^\p{Lu}.*\.$/u),
      message: expect.stringContaining(message),
    });
  });

  it('offers to dismiss only what the transition will really dismiss', () => {
    const offered = REPORT_STATES.filter((state) => !refusalOf('dismiss', report(state), REPORTERS));
    expect(offered.map((state) => stateAfter('dismiss', state))).toEqual(Array(3).fill('dismissed'));
  });
});
