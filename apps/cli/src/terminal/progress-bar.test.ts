import { expect, test } from 'vitest';
import { ProgressBar } from './progress-bar.js';

function drawn(isTTY, times) {
  const written = [];
  let time = 0;
  const bar = new ProgressBar(1000, { isTTY, write: (text) => written.push(text) }, () => time);
  for (time of times) bar.update({ records: 7, bytes: time });
  bar.clear();
  return written.map((text) => text.replace('\r\x1b[K', ''));
}

test('a long run draws now and then, and wipes its line', () => {
  expect(drawn(true, [100, 500, 510, 1000])).toEqual([
    '[###############---------------] 50%  7 records',
    '[##############################] 100%  7 records',
    '',
  ]);
});

test('a short run and a log get nothing', () => {
  expect([drawn(true, [100]), drawn(false, [500])]).toEqual([[], []]);
});
