import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { CERTIFICATE_STATE_NAMES, type Overview } from '../api/contract.js';
import { counted, date } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labels, say, texts } from '../i18n/texts.js';
import { Badge } from '../ui/badge.js';
import { Panel } from '../ui/page.js';

type Certificate = NonNullable<Overview['certificate']>;

const DAY_MS = 86_400_000;

const t = texts({
  title: ['Verzeichnis und Zertifikat', 'Directory and certificate'],
  current: ['Aktuell', 'Current'],
  check: ['Mit Vorbehalt', 'See the note'],
  age: (days: number) => [
    `Gilt seit ${counted(days, 'Tag', 'Tagen')}.`,
    `In force for ${counted(days, 'day', 'days')}.`,
  ],
  certificate: ['ELMA-Zertifikat', 'ELMA certificate'],
  none: ['Es ist kein Zertifikat hinterlegt.', 'No certificate is set up.'],
  ends: (day: string) => [`Gültig bis ${day}.`, `Valid until ${day}.`],
  left: (days: number) => [`Noch ${counted(days, 'Tag', 'Tage')}.`, `${counted(days, 'day', 'days')} left.`],
});

const certificateStates = labels<Certificate['state']>(CERTIFICATE_STATE_NAMES);

export function ValidityPanel({
  directory,
  certificate,
}: Pick<Overview, 'directory' | 'certificate'>): ReactElement {
  const { description, validFrom, warnings } = directory;
  const age = validFrom ? Math.floor((Date.now() - Date.parse(validFrom)) / DAY_MS) : -1;
  return (
    <Panel title={t.title}>
      <div className="entry">
        <h3>
          <Link to="/directory">{terms.directory}</Link>
          {warnings.length > 0 ? (
            <Badge tone="warn">{t.check}</Badge>
          ) : (
            <Badge tone="good">{t.current}</Badge>
          )}
        </h3>
        <p className="muted sentence">{say(description)}</p>
        {age >= 0 && <p className="muted">{t.age(age)}</p>}
        {warnings.map((warning) => (
          <p key={warning.en}>{say(warning)}</p>
        ))}
      </div>
      <div className="entry">
        <h3>
          {t.certificate}
          {certificate && <CertificateBadge state={certificate.state} />}
        </h3>
        <p className="muted">{certificate ? lifeOf(certificate) : t.none}</p>
      </div>
    </Panel>
  );
}

function CertificateBadge({ state }: Pick<Certificate, 'state'>): ReactElement {
  const tone = state === 'valid' ? 'good' : state === 'ends-soon' ? 'warn' : 'bad';
  return <Badge tone={tone}>{certificateStates[state]}</Badge>;
}

function lifeOf({ endsAt, daysLeft }: Certificate): string {
  return [endsAt && t.ends(date(endsAt)), daysLeft && daysLeft > 0 && t.left(daysLeft)]
    .filter(Boolean)
    .join(' ');
}
