import type { ReactElement } from 'react';
import { urlOf, type Answer } from '../api/client.js';
import { useApi } from '../api/queries.js';
import { AuditLink } from '../audit/audit-link.js';
import { CasePanel } from '../cases/case-panel.js';
import { date } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { useMay } from '../session/session.js';
import { Icon } from '../ui/icon.js';
import { InEnglish } from '../ui/in-english.js';
import { Loaded } from '../ui/loaded.js';
import { Notice } from '../ui/notice.js';
import { Facts, Page, Panel, type Fact } from '../ui/page.js';
import { SubjectLink } from '../ui/subject-link.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Time } from '../ui/values.js';
import { DismissFindings, FindingBadge, findingStates } from './finding-controls.js';
import { queues } from './review-frame.js';

const t = texts({
  concerns: ['Betrifft', 'Concerns'],
  raised: ['Festgestellt', 'Raised'],
  download: ['Datei herunterladen', 'Download the file'],
});

export function FindingPage(): ReactElement {
  const id = useIdParam();
  const may = useMay();
  const query = useApi('getFinding', { params: { id } });
  const finding = query.data;
  return (
    <Page
      title={terms.findingNo(id)}
      parent={['/review/findings', queues.findings]}
      badge={finding && <FindingBadge finding={finding} />}
      actions={
        <>
          <AuditLink type="finding" id={id} />
          {finding?.hasFile && (
            <a className="button" href={urlOf('downloadFindingFile', { params: { id } })} download>
              <Icon name="download" /> {t.download}
            </a>
          )}
          {finding?.state === 'open' && may('dismissFindings') && <DismissFindings findings={[finding]} />}
        </>
      }
    >
      <Loaded query={query}>{(loaded) => <Particulars finding={loaded} />}</Loaded>
    </Page>
  );
}

function Particulars({ finding }: { finding: Answer<'getFinding'> }): ReactElement {
  const { state, explanation, subjectType, deliveryId, settledAt, settledBy, details } = finding;
  const parameters = finding.particulars.map(({ name, value }): Fact => [
    say(name),
    <>
      {say(value)}
      {value.en === finding.parameters.error && say(value) !== value.en && <InEnglish text={value.en} />}
    </>,
  ]);
  return (
    <>
      <Notice tone={state === 'open' ? 'warn' : 'info'} title={say(explanation.cause)}>
        {state === 'open' && say(explanation.nextStep)}
      </Notice>
      <Panel title={terms.facts}>
        <Facts
          facts={[
            [t.concerns, <SubjectLink type={subjectType} id={finding.subjectId} />],
            [
              terms.delivery,
              deliveryId && subjectType !== 'delivery' && <SubjectLink type="delivery" id={deliveryId} />,
            ],
            [t.raised, <Time at={finding.raisedAt} />],
            ...parameters,
            [
              findingStates[state],
              settledAt && [date(settledAt, 'minute'), settledBy].filter(Boolean).join(' · '),
            ],
            [terms.reason, finding.note],
          ]}
        />
      </Panel>
      <CasePanel type="finding" id={finding.id} />
      {details.length > 0 && (
        <Panel title={terms.details}>
          <Table
            name={terms.details}
            rows={details}
            columns={[
              details.some(({ reportId }) => reportId) && {
                head: terms.report,
                cell: ({ reportId }) => <SubjectLink type="report" id={reportId} />,
              },
              { head: 'Text', cell: ({ text, english }) => (english ? <InEnglish text={text} /> : text) },
            ]}
          />
        </Panel>
      )}
    </>
  );
}
