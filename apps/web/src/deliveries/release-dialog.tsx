import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import type { DeliveryDetail } from '../api/contract.js';
import { texts } from '../i18n/texts.js';
import { nameAuthors } from '../reports/manual-step.js';
import { useReporters } from '../session/reporters.js';
import { useSession } from '../session/session.js';
import { FormDialog } from '../ui/dialog.js';
import {
  Contents,
  ManualReports,
  countKind,
  countManual,
  nameContents,
  useManualReports,
} from './delivery-contents.js';

export const releaseVerbs = texts({
  release: ['Freigeben', 'Release'],
  countersign: ['Gegenzeichnen', 'Countersign'],
});

const titles = texts({
  release: (id: string) => [`Lieferung ${id} freigeben?`, `Release delivery ${id}?`],
  countersign: (id: string) => [`Lieferung ${id} gegenzeichnen?`, `Countersign delivery ${id}?`],
});

const outcomes = texts({
  release: (id: string) => [`Lieferung ${id} ist freigegeben.`, `Delivery ${id} is released.`],
  countersign: (id: string) => [`Lieferung ${id} ist gegengezeichnet.`, `Delivery ${id} is countersigned.`],
});

const t = texts({
  holds: (melder: string, contents: string) => [
    `Die Lieferung von ${melder} enthält ${contents}.`,
    `The delivery of ${melder} holds ${contents}.`,
  ],
  authors: (names: string) => [`Erfasst von ${names}.`, `Entered by ${names}.`],
  countersigned: (name: string) => [`Gegengezeichnet von ${name}.`, `Countersigned by ${name}.`],
  manual: ['Manuelle Änderungen', 'Manual changes'],
  goes: (system: string) => [
    `Die Lieferung geht sofort an ${system} des BZSt.`,
    `The delivery goes at once to the BZSt's ${system}.`,
  ],
  test: ['die Testumgebung', 'test environment'],
  production: ['das Produktivsystem', 'production system'],
  reportsMean: [
    'Danach lässt sich eine Meldung nur noch stornieren.',
    'After that, a report can only be cancelled.',
  ],
  stornosMean: [
    'Ein Storno hebt eine angenommene Meldung beim BZSt auf und lässt sich nicht zurücknehmen.',
    'A Storno voids an accepted report at the BZSt, and cannot be undone.',
  ],
  countersignMeans: [
    'Sie bestätigen, dass Sie geprüft haben, was die anderen erfasst haben. Gesendet wird erst, wenn eine weitere Person Ihren Teil prüft und die Lieferung freigibt.',
    'You confirm that you have checked what the others entered. Nothing is sent until another person checks your part and releases the delivery.',
  ],
});

interface Props {
  readonly delivery: DeliveryDetail;
  readonly action: keyof typeof releaseVerbs;
}

/** Shows what the delivery holds. It cannot be confirmed before the manual changes are on the screen. */
export function ReleaseDialog({ delivery, action }: Props): ReactElement {
  const { id, reporterId, authors, countersignedBy } = delivery;
  const melder = useReporters().nameOf(reporterId);
  const hasManual = countManual(delivery) > 0;
  const isShown = useManualReports(delivery).data !== undefined || !hasManual;
  const confirm = (): Promise<string> =>
    call(`${action}Delivery`, { params: { id } }).then(() => outcomes[action](id));
  return (
    <FormDialog
      title={titles[action](id)}
      verb={releaseVerbs[action]}
      action={confirm}
      wide={hasManual}
      disabled={!isShown}
    >
      <p>
        <strong>{t.holds(melder, nameContents(delivery))}</strong> {t.authors(nameAuthors(authors))}{' '}
        {countersignedBy && t.countersigned(nameAuthors([countersignedBy]))}
      </p>
      <Contents delivery={delivery} />
      {hasManual && (
        <div className="scrolling" role="group" aria-label={t.manual} tabIndex={0}>
          <ManualReports delivery={delivery} />
        </div>
      )}
      {action === 'release' ? <Consequences delivery={delivery} /> : <p>{t.countersignMeans}</p>}
    </FormDialog>
  );
}

function Consequences({ delivery }: Pick<Props, 'delivery'>): ReactElement {
  const system = useSession().environment === 'TEST' ? t.test : t.production;
  const stornos = countKind(delivery, 'storno');
  const sentences = [
    t.goes(system),
    stornos < delivery.reports && t.reportsMean,
    stornos > 0 && t.stornosMean,
  ];
  return <p>{sentences.filter(Boolean).join(' ')}</p>;
}
