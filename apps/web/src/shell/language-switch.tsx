import type { ReactElement } from 'react';
import { language } from '../preferences.js';

export function LanguageSwitch(): ReactElement {
  const [other, name] = language.value === 'de' ? (['en', 'English'] as const) : (['de', 'Deutsch'] as const);
  return (
    <button type="button" className="quiet" lang={other} onClick={() => language.set(other)}>
      {name}
    </button>
  );
}
