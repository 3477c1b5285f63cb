import type { ReactElement } from 'react';
import { language } from '../preferences.js';

/** Particulars that exist only in English. In German they are behind a fold. */
export function InEnglish({ text }: { text: string }): ReactElement {
  const particulars = (
    <p lang="en" className="sentence muted minor">
      {text}
    </p>
  );
  if (language.value === 'en') return particulars;
  return (
    <details className="english">
      <summary>Details</summary>
      {particulars}
    </details>
  );
}
