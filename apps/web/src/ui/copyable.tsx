import { useState, type ReactElement } from 'react';
import { texts } from '../i18n/texts.js';

const t = texts({ copy: ['Kopieren', 'Copy'], copied: ['Kopiert', 'Copied'] });

/** There is no clipboard without HTTPS, and a policy may refuse it. A click then still selects the text. */
export function Copyable({ text }: { text: string }): ReactElement {
  const [copied, setCopied] = useState(false);
  const copy = (): void =>
    void navigator.clipboard.writeText(text).then(
      () => setCopied(true),
      () => setCopied(false),
    );
  return (
    <div className="copyable">
      <code>{text}</code>
      {isSecureContext && (
        <button type="button" className="small" aria-live="polite" onClick={copy}>
          {copied ? t.copied : t.copy}
        </button>
      )}
    </div>
  );
}
