import type { ReactElement } from 'react';
import type { DeliveryDetail } from '../api/contract.js';
import { texts } from '../i18n/texts.js';
import { nameAuthors } from '../reports/manual-step.js';
import { Notice } from '../ui/notice.js';

const t = texts({
  waiting: [
    'Diese Lieferung wartet auf die Freigabe durch eine zweite Person.',
    'This delivery is waiting for release by a second person.',
  ],
  anyone: ['Freigeben darf jede Person, die prüfen darf.', 'Any reviewer may release it.'],
  anyoneBut: (names: string) => [
    `Freigeben darf jede Person, die prüfen darf, außer ${names}.`,
    `Any reviewer but ${names} may release it.`,
  ],
  together: [
    'Es geht auch ohne eine weitere Person: Eine der Genannten zeichnet gegen, eine andere gibt danach frei.',
    'It also works without a further person: one of those named countersigns, and another then releases.',
  ],
  countersigned: (name: string) => [`${name} hat gegengezeichnet.`, `${name} has countersigned.`],
  own: [
    'Sie haben Meldungen darin importiert oder bearbeitet und können sie deshalb nicht selbst freigeben.',
    'You imported or worked on reports in it, so you cannot release it yourself.',
  ],
});

/** Says who may release a delivery that is waiting. */
export function WhoReleases({ delivery }: { delivery: DeliveryDetail }): ReactElement {
  const { notReleasableBy, countersignedBy, actions } = delivery;
  const sentences = [
    countersignedBy && t.countersigned(nameAuthors([countersignedBy])),
    notReleasableBy.length > 0 ? t.anyoneBut(nameAuthors(notReleasableBy)) : t.anyone,
    notReleasableBy.length > 1 && t.together,
  ];
  return (
    <Notice tone="warn" title={t.waiting}>
      <p>{sentences.filter(Boolean).join(' ')}</p>
      {!actions.includes('release') && <p>{t.own}</p>}
    </Notice>
  );
}
