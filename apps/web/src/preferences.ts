import { useSyncExternalStore } from 'react';
import type { Language } from './api/contract.js';

/** A choice that this browser remembers. Its first option is the default. */
class Preference<Value extends string> {
  value: Value;
  private readonly listeners = new Set<() => void>();

  constructor(
    private readonly key: string,
    options: readonly [Value, ...Value[]],
  ) {
    const stored = storage()?.getItem(key);
    this.value = options.find((option) => option === stored) ?? options[0];
  }

  set(value: Value): void {
    this.value = value;
    storage()?.setItem(this.key, value);
    for (const listener of this.listeners) listener();
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };
}

/** A browser's policy may forbid storage. Choices then last as long as the page. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

const prefersEnglish = globalThis.navigator?.language?.startsWith('en');

export const language = new Preference<Language>('language', prefersEnglish ? ['en', 'de'] : ['de', 'en']);
export const theme = new Preference('theme', ['system', 'light', 'dark']);
export const shortcuts = new Preference('shortcuts', ['on', 'off']);

export function usePreference<Value extends string>(preference: Preference<Value>): Value {
  return useSyncExternalStore(preference.subscribe, () => preference.value);
}
