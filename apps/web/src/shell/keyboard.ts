import { useEffect, useEffectEvent, useRef } from 'react';
import { useNavigate } from 'react-router';
import { shortcuts } from '../preferences.js';
import { usePlaces } from './places.js';

const ROWS = 'main tbody tr';
const TYPING = 'input:not([type=checkbox], [type=file]), select, textarea';

/** The keys of every page. They move the real focus and press real controls, so a screen reader follows. */
export function useShortcuts(showHelp: () => void): void {
  const navigate = useNavigate();
  const places = usePlaces();
  const afterG = useRef(false);

  function commandFor(key: string): (() => unknown) | undefined {
    const goes = afterG.current;
    afterG.current = !goes && key === 'g';
    if (!goes) return key === '?' ? showHelp : pageCommandFor(key);
    const place = places.find((candidate) => candidate.key === key);
    return place && (() => navigate(place.path));
  }

  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey || shortcuts.value === 'off' || document.querySelector('dialog')) return;
    if (document.activeElement?.matches(TYPING)) {
      if (key === 'Escape') document.querySelector('main')?.focus({ preventScroll: true });
      return;
    }
    const command = commandFor(key);
    if (!command) return;
    event.preventDefault();
    command();
  });

  useEffect(() => {
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  }, []);
}

function pageCommandFor(key: string): (() => void) | undefined {
  const row = document.activeElement?.closest<HTMLElement>(ROWS);
  if (key === 'j') return () => step(row, 1);
  if (key === 'k') return () => step(row, -1);
  if (key === '/') return () => document.querySelector<HTMLInputElement>('[data-search]')?.select();
  if (key === 'b') return () => document.querySelector<HTMLElement>('.bulk button')?.focus();
  if (key === 'Enter' && row === document.activeElement) return () => row?.querySelector('a')?.click();
  const control = row?.querySelector<HTMLElement>(`[data-key="${CSS.escape(key)}"]`);
  return control ? () => control.click() : undefined;
}

function step(from: HTMLElement | null | undefined, by: 1 | -1): void {
  const rows = [...document.querySelectorAll<HTMLElement>(ROWS)].filter((row) => row.checkVisibility());
  const next = rows[from ? rows.indexOf(from) + by : 0];
  if (next) next.focus();
  else if (by === 1) document.querySelector<HTMLElement>('[data-more]')?.click();
}
