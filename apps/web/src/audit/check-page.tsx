import type { ReactElement } from 'react';
import { nameActor, type AuditEntry } from '../api/contract.js';
import { useApi } from '../api/queries.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { useSession } from '../session/session.js';
import { MissingPage } from '../shell/missing-page.js';
import { Loaded } from '../ui/loaded.js';
import { Notice } from '../ui/notice.js';
import { Facts, Page, Panel, type Fact } from '../ui/page.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Time } from '../ui/values.js';
import { verifyTerms } from './verify-dialog.js';

const t = texts({
  print: ['Drucken', 'Print'],
  when: ['Geprüft am', 'Checked on'],
  who: ['Geprüft von', 'Checked by'],
  entry: ['Vermerkt als Eintrag Nr.', 'Recorded as entry no.'],
  hash: ['Hashwert dieses Eintrags', 'Hash of that entry'],
});

/** A recorded check of the audit trail, to print and file. `:id` is the number of the entry that records it. */
export function AuditCheckPage(): ReactElement {
  const id = useIdParam();
  const query = useApi('listAudit', {
    query: { action: 'audit.verified', cursor: String(Number(id) + 1), limit: 1 },
  });
  const [entry] = query.data?.items ?? [];
  if (query.data && String(entry?.seq) !== id) return <MissingPage />;
  return (
    <Page
      title={verifyTerms.record}
      parent={['/audit', terms.audit]}
      lead={verifyTerms.how}
      actions={
        <button type="button" onClick={() => print()}>
          {t.print}
        </button>
      }
    >
      <Loaded query={query}>{() => entry && <Record entry={entry} />}</Loaded>
    </Page>
  );
}

function Record({
  entry: { seq, at, actor, details, particulars, hash },
}: {
  entry: AuditEntry;
}): ReactElement {
  const { reporters } = useSession();
  return (
    <>
      {details.intact ? (
        <Notice tone="good" title={verifyTerms.intact(Number(details.entries))} />
      ) : (
        <Notice tone="bad" title={verifyTerms.broken} />
      )}
      <Panel title={terms.facts}>
        <Facts
          facts={[
            [terms.reporter, reporters.map(({ name }) => name).join(', ')],
            [t.when, <Time at={at} style="second" />],
            [t.who, say(nameActor(actor))],
            ...particulars.map(({ name, value }): Fact => [say(name), say(value)]),
            [t.entry, seq],
            [t.hash, hash],
          ]}
        />
      </Panel>
    </>
  );
}
