import type { ReactElement } from 'react';
import { nameActor, reportOrigin, type Person, type PersonEvent, type ReportState } from '../api/contract.js';
import { caseTerms } from '../cases/case-terms.js';
import { labels, say } from '../i18n/texts.js';
import { StepDetails, stepTitle } from '../reports/manual-step.js';
import type { Tone } from '../ui/badge.js';
import { SubjectLink } from '../ui/subject-link.js';
import { Timeline, type Step } from '../ui/timeline.js';
import { Cause } from '../ui/values.js';

const eventNames = labels<PersonEvent['type']>({
  file: ['Aus einer Datei importiert', 'Imported from a file'],
  submission: ['Über die API eingereicht', 'Submitted by the API'],
  correction: ['Korrektur erfasst', 'Correction entered'],
  resend: ['Zum erneuten Senden angelegt', 'Entered to be sent again'],
  cancellation: ['Storno angelegt', 'Storno raised'],
  'new-iban': ['Neue IBAN gemeldet', 'New IBAN reported'],
  entry: ['Von Hand erfasst', 'Entered by hand'],
  dropout: [
    'Leermeldung angelegt, da die Person im Bestand fehlt',
    'Leermeldung made, since the person is missing from the full export',
  ],
  batched: ['In eine Lieferung aufgenommen', 'Put into a delivery'],
  released: ['Lieferung freigegeben', 'Delivery released'],
  sent: ['An das BZSt gesendet', 'Sent to the BZSt'],
  failed: ['Lieferung gescheitert', 'Delivery failed'],
  withdrawn: ['Lieferung zurückgezogen', 'Delivery withdrawn'],
  answered: ['Antwort des BZSt', 'Answer from the BZSt'],
  'odd-answer': ['Auffällige Antwort des BZSt', 'Unusual answer from the BZSt'],
  replaced: ['Ersetzt', 'Replaced'],
  dismissed: ['Verworfen', 'Dismissed'],
  cancelled: ['Storniert', 'Cancelled'],
});

/** The events and the reviewers' notes, newest first. */
export function PersonTimeline({ person }: { person: Person }): ReactElement {
  const notes = person.notes.map(({ reportId, author, writtenAt, text }): Step => ({
    at: writtenAt,
    tone: 'neutral',
    title: caseTerms.note,
    actor: author,
    aside: <SubjectLink type="report" id={reportId} />,
    body: <p className="note-text">{text}</p>,
  }));
  const steps = [...person.timeline.map((event) => stepOf(event, person)), ...notes];
  return <Timeline steps={steps.sort((a, b) => Date.parse(b.at) - Date.parse(a.at))} />;
}

function stepOf(event: PersonEvent, person: Person): Step {
  const { at, type, actor, reportId, deliveryId, explanation, note } = event;
  const report = person.reports.find(({ id }) => id === reportId);
  const step = reportOrigin.safeParse(type).success ? report?.step : null;
  return {
    at,
    actor: actor && say(nameActor(actor)),
    tone: toneOf(event, report?.state),
    title: step?.predecessorId ? stepTitle(step) : eventNames[type],
    aside: (
      <>
        <SubjectLink type="report" id={reportId} />
        {deliveryId && ' · '}
        <SubjectLink type="delivery" id={deliveryId} />
      </>
    ),
    body: (
      <>
        {explanation && (
          <p>
            <Cause of={explanation} />
          </p>
        )}
        {step ? <StepDetails step={step} /> : note && <q>{note}</q>}
      </>
    ),
  };
}

function toneOf({ type, explanation }: PersonEvent, state: ReportState | undefined): Tone {
  if (type === 'failed') return 'bad';
  if (type !== 'answered') return explanation ? 'warn' : 'neutral';
  return state === 'accepted' || state === 'cancelled' ? 'good' : 'bad';
}
