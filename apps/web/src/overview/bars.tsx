import type { ReactElement } from 'react';
import type { Overview } from '../api/contract.js';
import { date, number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import type { Count } from '../ui/tally.js';

const HEIGHT = 64;
const DATES = 6;

const t = texts({
  summary: (title: string, total: string, most: string) => [
    `${title}: insgesamt ${total}, höchstens ${most} an einem Tag`,
    `${title}: ${total} in all, at most ${most} on one day`,
  ],
});

type Day = Overview['answers'][number];

export interface Series {
  readonly code: string;
  readonly colour: Count['colour'];
}

interface Props {
  readonly title: string;
  readonly days: readonly Day[];
  readonly series: readonly Series[];
  readonly dated?: boolean;
}

/** A stacked bar for each day. Widths are percentages, so that text keeps its size on any screen. */
export function Bars({ title, days, series, dated }: Props): ReactElement {
  const sums = days.map((day) => sumOf(day, series));
  const most = Math.max(...sums);
  const top = roundUp(most);
  const total = sums.reduce((sum, count) => sum + count, 0);
  const across = (slots: number): string => `${(100 * slots) / days.length}%`;
  const up = (count: number): number => HEIGHT * (1 - count / top);
  const isDated = (at: number): boolean => (days.length - 1 - at) % Math.ceil(days.length / DATES) === 0;
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <svg
        role="img"
        aria-label={t.summary(title, number(total), number(most))}
        height={HEIGHT + (dated ? 20 : 2)}
      >
        {[0, top / 2, top].map((tick) => (
          <g key={tick}>
            <line x2="100%" y1={up(tick)} y2={up(tick)} />
            <text x={-8} y={up(tick) + 4} textAnchor="end">
              {number(tick)}
            </text>
          </g>
        ))}
        {days.map((day, at) => (
          <g key={day.day}>
            <title>
              {[date(day.day), ...series.map(({ code }) => `${code}: ${number(day.counts[code] ?? 0)}`)].join(
                '\n',
              )}
            </title>
            <rect className="slot" x={across(at)} width={across(1)} height={HEIGHT} />
            {series.map(({ code, colour }, layer) => (
              <rect
                key={code}
                className={colour}
                x={across(at + 0.16)}
                width={across(0.68)}
                y={up(sumOf(day, series.slice(0, layer + 1)))}
                height={HEIGHT - up(day.counts[code] ?? 0)}
              />
            ))}
            {dated && isDated(at) && (
              <text x={across(at + 0.5)} y={HEIGHT + 16} textAnchor="middle">
                {date(day.day, 'shortDay')}
              </text>
            )}
          </g>
        ))}
      </svg>
    </figure>
  );
}

function sumOf({ counts }: Day, series: readonly Series[]): number {
  return series.reduce((sum, { code }) => sum + (counts[code] ?? 0), 0);
}

/** A round number whose half is whole. */
function roundUp(count: number): number {
  const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(count / 2)));
  return Math.max(1, Math.ceil(count / step)) * step;
}
