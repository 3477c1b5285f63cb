import type { ReactElement } from 'react';
import { describeFormat, type PaymentFileDetail } from '../api/contract.js';
import { AUDITED, useApi } from '../api/queries.js';
import { amountIn, date, money, number, writtenDay } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { labelOf, say, texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Badge } from '../ui/badge.js';
import { Figures } from '../ui/figures.js';
import { Loaded } from '../ui/loaded.js';
import { Facts, Page, Panel } from '../ui/page.js';
import { ProblemTable } from '../ui/problem-table.js';
import { useIdParam } from '../ui/use-id-param.js';
import { Masked } from '../ui/values.js';
import { factOf } from './file-facts.js';
import { MigrationPanel } from './migration-panel.js';
import { PaymentActions } from './payment-actions.js';
import { paymentTerms, sums } from './payment-terms.js';

const t = texts({
  batches: ['Sammler', 'Batches'],
  entries: ['Inhalt', 'Content'],
  first: (shown: number, all: number) => [
    `Die ersten ${number(shown)} von ${number(all)}`,
    `The first ${number(shown)} of ${number(all)}`,
  ],
  owner: ['Auftraggeber oder Kontoinhaber', 'Originator or account holder'],
  account: ['Konto', 'Account'],
  amount: ['Betrag', 'Amount'],
  date: ['Datum', 'Date'],
  purpose: ['Verwendungszweck', 'Purpose'],
  opening: ['Anfangssaldo', 'Opening balance'],
  closing: ['Endsaldo', 'Closing balance'],
  status: ['Status', 'Status'],
  flawed: ['Fehlerhaft', 'Flawed'],
});

const kinds = texts({
  transfer: ['Überweisung', 'Transfer'],
  debit: ['Lastschrift', 'Debit'],
  cheque: ['Scheck', 'Cheque'],
  return: ['Rückgabe', 'Return'],
  recall: ['Rückruf', 'Recall'],
  status: ['Statusmeldung', 'Status'],
  booking: ['Buchung', 'Booking'],
  transfers: ['Überweisungen', 'Transfers'],
  debits: ['Lastschriften', 'Debits'],
  statement: ['Kontoauszug', 'Statement'],
  statuses: ['Statusmeldungen', 'Statuses'],
  recalls: ['Rückrufe', 'Recalls'],
  bookings: ['Buchungen', 'Bookings'],
  entry: ['Umsatz', 'Entry'],
  account: ['Konto', 'Account'],
});

/** The results of Verification of Payee. Any other status is shown by its code. */
const statuses = texts({
  RCVC: ['Name stimmt überein', 'Name matches'],
  RVMC: ['Name stimmt fast überein', 'Name is a close match'],
  RVNM: ['Name stimmt nicht überein', 'Name does not match'],
  RVNA: ['Name nicht prüfbar', 'Name could not be checked'],
});

export function PaymentFilePage(): ReactElement {
  const id = useIdParam();
  const query = useApi('getPaymentFile', { params: { id } }, AUDITED);
  return (
    <Page
      title={terms.paymentFileNo(id)}
      parent={['/payments', terms.payments]}
      actions={query.data && <PaymentActions file={query.data} />}
    >
      <Loaded query={query}>
        {(file) => (
          <>
            <Summary file={file} />
            {file.migrations.map((migration) => (
              <MigrationPanel key={migration.id} fileId={id} migration={migration} />
            ))}
            <ProblemTable problems={file.problems} omitted={file.omittedProblems} />
            {file.batches.length > 0 && <Batches file={file} />}
            {file.entries.length > 0 && <Entries file={file} />}
          </>
        )}
      </Loaded>
    </Page>
  );
}

interface Props {
  readonly file: PaymentFileDetail;
}

function Summary({ file }: Props): ReactElement {
  const totals = file.currencies.length > 0 ? file.currencies : [{ currency: '', total: file.total }];
  return (
    <Panel title={file.fileName ?? terms.erased}>
      <Figures
        figures={[
          { name: paymentTerms.payments, value: file.count },
          ...totals.map(({ currency, total }) => ({
            name: `${paymentTerms.total} ${currency}`,
            value: amountIn(total, currency),
          })),
          { name: paymentTerms.errors, value: file.errors, tone: 'bad' },
          { name: paymentTerms.warnings, value: file.warnings, tone: 'warn' },
        ]}
      />
      <Facts
        facts={[
          [paymentTerms.format, say(describeFormat(file.title))],
          ...file.facts.map(factOf),
          [terms.received, `${date(file.uploadedAt, 'minute')} · ${file.uploadedBy}`],
        ]}
      />
    </Panel>
  );
}

function Cut({ shown, all }: { shown: number; all: number }): ReactElement | null {
  return shown < all ? <span className="muted">{t.first(shown, all)}</span> : null;
}

function Batches({ file: { batches, batchCount } }: Props): ReactElement {
  return (
    <Panel title={t.batches} aside={<Cut shown={batches.length} all={batchCount} />}>
      <Table
        name={t.batches}
        rows={batches}
        columns={[
          { head: terms.line, kind: 'figure', cell: ({ line }) => line },
          batches.some(({ file }) => file) && { head: terms.file, cell: ({ file }) => file },
          { head: terms.kind, cell: ({ kind }) => labelOf(kinds, kind) },
          { head: t.owner, cell: ({ name }) => name },
          { head: t.account, cell: ({ account }) => <Masked value={account} /> },
          { head: paymentTerms.payments, kind: 'figure', cell: ({ count }) => number(count) },
          {
            head: paymentTerms.total,
            kind: 'figure',
            cell: ({ total, currencies }) => sums(total, currencies),
          },
          ...(['opening', 'closing'] as const).map(
            (end) =>
              batches.some((batch) => batch[end]) && {
                head: t[end],
                kind: 'figure' as const,
                cell: ({ [end]: balance }: (typeof batches)[number]) =>
                  balance && money(balance.amount, balance.currency),
              },
          ),
        ]}
      />
    </Panel>
  );
}

function Entries({ file: { entries, omittedEntries } }: Props): ReactElement {
  return (
    <Panel title={t.entries} aside={<Cut shown={entries.length} all={entries.length + omittedEntries} />}>
      <Table
        name={t.entries}
        rows={entries}
        columns={[
          { head: terms.line, kind: 'figure', cell: ({ line }) => line },
          {
            head: terms.kind,
            cell: ({ kind, flawed }) => (
              <>
                {labelOf(kinds, kind)} {flawed && <Badge tone="bad">{t.flawed}</Badge>}
              </>
            ),
          },
          { head: terms.name, cell: ({ name }) => name },
          { head: t.account, cell: ({ account }) => <Masked value={account} /> },
          { head: t.purpose, cell: ({ purpose }) => purpose },
          entries.some(({ status }) => status) && {
            head: t.status,
            cell: ({ status }) => status && labelOf(statuses, status),
          },
          entries.some((entry) => entry.date) && {
            head: t.date,
            minor: true,
            cell: (entry) => entry.date && writtenDay(entry.date),
          },
          {
            head: t.amount,
            kind: 'figure',
            cell: (entry) => entry.amount && money(entry.amount, entry.currency),
          },
        ]}
      />
    </Panel>
  );
}
