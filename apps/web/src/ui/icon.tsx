import type { ReactElement } from 'react';

const RING = 'M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5Z';
const SHEET = 'M3.5 1.75h6l3 3v9.5h-9Z';

/** Strokes on a grid of 16 by 16. */
const PATHS = {
  overview: 'M2 2h5v6H2ZM9.5 2H14v3.5H9.5ZM9.5 8H14v6H9.5ZM2 10.5h5V14H2Z',
  review: 'M2 9l1.8-6h8.4L14 9v4H2ZM2 9h3.5l1 1.75h3l1-1.75H14',
  person: 'M8 2.25a2.75 2.75 0 1 0 0 5.5 2.75 2.75 0 0 0 0-5.5ZM2.75 14c.4-2.6 2.4-4 5.25-4s4.85 1.4 5.25 4',
  users:
    'M6 3a2.25 2.25 0 1 0 0 4.5A2.25 2.25 0 0 0 6 3ZM1.5 13.5C1.8 11 3.5 9.75 6 9.75S10.2 11 10.5 13.5M10.5 3.2a2.25 2.25 0 0 1 0 4.1M12.25 10.1c1.25.6 2 1.7 2.25 3.4',
  file: `${SHEET}M6 8h4M6 11h4`,
  send: 'M14 2 2 6.75l5 2.25 2.25 5ZM14 2 7 9',
  upload: 'M8 10.5V2.25M4.75 5.25 8 2l3.25 3.25M2.5 10.5v3h11v-3',
  download: 'M8 2v8.25M4.75 7.25 8 10.5l3.25-3.25M2.5 10.5v3h11v-3',
  convert: 'M2.5 5h11M10.75 2.25 13.5 5l-2.75 2.75M13.5 11h-11M5.25 8.25 2.5 11l2.75 2.75',
  money: 'M1.75 3.75h12.5v8.5H1.75ZM1.75 6.75h12.5M4.25 9.75h2.5',
  bank: 'M2 6l6-4 6 4ZM4 8.25v3.25M8 8.25v3.25M12 8.25v3.25M2 13.75h12',
  shield: 'M8 1.75 2.75 3.75v4c0 3.2 2.1 5.4 5.25 6.5 3.15-1.1 5.25-3.3 5.25-6.5v-4ZM5.75 8l1.6 1.6 2.9-3.2',
  key: 'M5 8a3 3 0 1 0 0 6 3 3 0 0 0 0-6ZM7.25 8.75 13.5 2.5M11.25 4.75l2 2',
  search: 'M7 2.25a4.75 4.75 0 1 0 0 9.5 4.75 4.75 0 0 0 0-9.5ZM10.5 10.5 14 14',
  logout: 'M6.5 2.5h-4v11h4M6.5 8H14M11.25 5.25 14 8l-2.75 2.75',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  cross: 'M4 4l8 8M12 4l-8 8',
  next: 'M6 3.5 10.5 8 6 12.5',
  help: `${RING}M6.2 6.3C6.4 4.1 9.8 4.3 9.8 6.3 9.8 7.7 8 7.6 8 9M8 11.25v.1`,
  good: `${RING}M5.25 8.25l1.9 1.9 3.6-4`,
  info: `${RING}M8 7.5V11M8 5v.1`,
  bad: `${RING}M8 4.75v3.75M8 11v.1`,
  warn: 'M8 2 1.5 13.5h13ZM8 6.5v3M8 11.5v.1',
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
