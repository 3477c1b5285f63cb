import { describe, expect, it } from 'vitest';
import { DELIVERY_STATES } from '../../contract/states.js';
import { allowedActions, isCleared, mayBecome, refusalOf, wayToResend } from './delivery.rules.js';

const THEN = new Date('2026-03-01T12:00:00Z');
const FOUR_EYES = { needsRelease: true };

const delivery = (state, facts = {}) => ({
  state,
  needsRelease: false,
  sentAt: ['built', 'released', 'staged', 'withdrawn'].includes(state) ? null : THEN,
  resentAt: null,
  authors: ['cli:anna'],
  countersignedBy: null,
  replied: state === 'acknowledged',
  overdue: false,
  ...facts,
});

describe('transitions', () => {
  it.each([
    ['staged', 'built released'],
    ['withdrawn', 'built released'],
    ['failed', 'sent acknowledged'],
    ['answered', 'acknowledged failed'],
  ])('a delivery becomes %s only from: %s', (next, states) => {
    expect(DELIVERY_STATES.filter((state) => mayBecome({ state }, next)).join(' ')).toBe(states);
  });

  it.each([
    [{}, 'built released'],
    [FOUR_EYES, 'released'],
  ])('with %j it may be uploaded when it is: %s', (facts, states) => {
    expect(DELIVERY_STATES.filter((state) => isCleared(delivery(state, facts))).join(' ')).toBe(states);
  });
});

describe('actions', () => {
  it.each([
    ['built', {}, 'withdraw', null],
    ['built', FOUR_EYES, 'release withdraw', null],
    ['released', FOUR_EYES, 'withdraw', null],
    ['built', { sentAt: THEN, resentAt: THEN }, '', null],
    ...['staged', 'sent', 'acknowledged', 'answered', 'withdrawn'].map((state) => [state, {}, '', null]),
    ['sent', { overdue: true }, 'resend', 'same-file'],
    ['sent', { overdue: true, resentAt: THEN }, 'resend', 'same-file'],
    ['sent', { replied: true }, 'resend', 'new-delivery'],
    ['acknowledged', { overdue: true }, 'resend', 'new-delivery'],
    ['failed', {}, 'resend', 'new-delivery'],
    ['failed', { resentAt: THEN }, '', null],
  ])('a delivery that is %s, with %j, offers: %s', (state, facts, actions, way) => {
    expect(allowedActions(delivery(state, facts), 'bert').join(' ')).toBe(actions);
    expect(wayToResend(delivery(state, facts))).toBe(way);
  });

  it.each(['anna', 'Anna', 'cli:anna'])(
    '%s is neither offered nor allowed to release what cli:anna imported',
    (actor) => {
      expect(allowedActions(delivery('built', FOUR_EYES), actor)).toEqual(['withdraw']);
      expect(refusalOf('release', delivery('built', FOUR_EYES), actor)).toMatchObject({
        refusal: 'four-eyes',
      });
    },
  );

  it.each([
    [['anna', 'bert'], null, 'carl', 'release'],
    [['anna', 'bert'], null, 'anna', 'countersign'],
    [['anna', 'bert'], 'bert', 'anna', 'release'],
    [['anna', 'bert'], 'bert', 'carl', 'release'],
    [['anna', 'bert'], 'bert', 'cli:Bert', ''],
    [['anna', 'cli:Anna'], null, 'anna', ''],
    [['anna', 'system'], null, 'anna', ''],
  ])('with the authors %j, countersigned by %s, %s may: %s', (authors, countersignedBy, actor, action) => {
    const actions = allowedActions(delivery('built', { ...FOUR_EYES, authors, countersignedBy }), actor);
    expect(actions.filter((one) => one !== 'withdraw').join()).toBe(action);
  });

  it.each([
    ['countersign', 'built', {}, 'wrong-state'],
    ['countersign', 'built', FOUR_EYES, 'wrong-state'],
    ['countersign', 'built', { ...FOUR_EYES, authors: ['bert'] }, 'four-eyes'],
    ['countersign', 'built', { ...FOUR_EYES, countersignedBy: 'anna' }, 'already-settled'],
    ['countersign', 'withdrawn', FOUR_EYES, 'already-settled'],
    ['release', 'built', {}, 'wrong-state'],
    ['release', 'released', FOUR_EYES, 'already-settled'],
    ['withdraw', 'withdrawn', {}, 'already-settled'],
    ['withdraw', 'staged', {}, 'wrong-state'],
    ['resend', 'sent', {}, 'wrong-state'],
    ['resend', 'failed', { resentAt: THEN }, 'already-settled'],
  ])('%s of a delivery that is %s, with %j, is refused as %s', (action, state, facts, refusal) => {
    expect(refusalOf(action, delivery(state, facts), 'bert')).toMatchObject({ refusal });
  });
});
