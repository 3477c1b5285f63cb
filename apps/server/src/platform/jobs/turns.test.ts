import { setImmediate as settle } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Turns } from './turns.js';

test('a step that runs alone waits for those before it, and holds up those after it, even if it fails', async () => {
  const turns = new Turns();
  const running = new Map();
  const step = (name) => () => new Promise((_, fail) => running.set(name, fail));
  const end = async (name) => {
    running.get(name)(new Error('ended'));
    running.delete(name);
    await settle();
    return [...running.keys()];
  };
  void Promise.allSettled([
    turns.together(step('a')),
    turns.together(step('b')),
    turns.alone(step('c')),
    turns.alone(step('d')),
    turns.together(step('e')),
    turns.together(step('f')),
  ]);
  await settle();
  expect([await end('a'), await end('b'), await end('c'), await end('d')]).toEqual([
    ['b'],
    ['c'],
    ['d'],
    ['e', 'f'],
  ]);
});
