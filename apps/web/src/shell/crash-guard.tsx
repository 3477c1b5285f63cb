import { Component, type ReactNode } from 'react';
import { texts } from '../i18n/texts.js';
import { Notice } from '../ui/notice.js';

const t = texts({
  crashed: ['Diese Seite lässt sich nicht anzeigen.', 'This page cannot be shown.'],
  reload: [
    'Bitte laden Sie neu. Hilft das nicht, wenden Sie sich an den Betrieb.',
    'Please reload. If that does not help, ask operations.',
  ],
});

/** A fault in one page leaves the navigation standing. */
export class CrashGuard extends Component<{ children: ReactNode }, { crashed: boolean }> {
  override state = { crashed: false };

  static getDerivedStateFromError(): { crashed: boolean } {
    return { crashed: true };
  }

  override render(): ReactNode {
    if (!this.state.crashed) return this.props.children;
    return (
      <Notice tone="bad" title={t.crashed}>
        {t.reload}
      </Notice>
    );
  }
}
