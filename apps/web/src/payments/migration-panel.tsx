import type { ReactElement } from 'react';
import { urlOf } from '../api/client.js';
import type { Migration } from '../api/contract.js';
import { bytes, date, number } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { Figures } from '../ui/figures.js';
import { Icon } from '../ui/icon.js';
import { Facts, Panel } from '../ui/page.js';
import { ProblemRows } from '../ui/problem-table.js';
import { readingFacts } from '../upload/table-choice.js';
import { mandateRoles, sums, targets } from './payment-terms.js';

const t = texts({
  title: (target: string, id: string) => [`Übertragung ${id} nach ${target}`, `Migration ${id} to ${target}`],
  input: ['Gelesen', 'Read'],
  output: ['Übertragen', 'Migrated'],
  remainder: ['Nicht übertragen', 'Not migrated'],
  omitted: (n: number) => [
    `${number(n)} weitere Hinweise sind hier nicht aufgeführt.`,
    `${number(n)} more problems are not listed here.`,
  ],
});

const TONES = { input: undefined, output: 'good', remainder: 'bad' } as const;

export function MigrationPanel({
  fileId,
  migration,
}: {
  fileId: string;
  migration: Migration;
}): ReactElement {
  const { id, to, madeAt, madeBy, files, problems, omittedProblems } = migration;
  const figures = (['input', 'output', 'remainder'] as const).map((part) => ({
    name: t[part],
    value: migration[part].count,
    hint: sums(
      migration[part].total,
      migration.currencies?.map((tallies) => ({ ...tallies[part], currency: tallies.currency })),
    ),
    tone: TONES[part],
  }));
  return (
    <Panel
      title={t.title(targets[to], id)}
      aside={<span className="muted">{`${date(madeAt, 'minute')} · ${madeBy}`}</span>}
    >
      <Figures figures={figures} />
      {migration.mandateReading && <Facts facts={readingFacts(migration.mandateReading, mandateRoles)} />}
      <div className="panel-body actions">
        {files.map((file) => (
          <a
            key={file.id}
            className="button"
            href={urlOf('downloadMigrationFile', { params: { id: fileId, fileId: file.id } })}
            download
          >
            <Icon name="download" /> {file.name} <span className="muted">{bytes(file.bytes)}</span>
          </a>
        ))}
        {omittedProblems > 0 && <span className="muted">{t.omitted(omittedProblems)}</span>}
      </div>
      {problems.length > 0 && <ProblemRows problems={problems} />}
    </Panel>
  );
}
