import type { ReactElement } from 'react';
import type { ConversionDetail } from '../api/contract.js';
import { number } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { say, texts } from '../i18n/texts.js';
import { List } from '../list/list.js';
import { Badge } from '../ui/badge.js';
import { Panel } from '../ui/page.js';
import { Clipped, Iban, Masked, TwoLines } from '../ui/values.js';
import { CODE_TONES } from './conversion-terms.js';

const t = texts({
  title: ['Auffällige Datensätze', 'Records that need attention'],
  omitted: (n: number) => [
    `${number(n)} weitere stehen nur in den Dateien`,
    `${number(n)} more are in the files only`,
  ],
  account: ['BLZ und Konto', 'BLZ and account'],
  none: ['Die Datensätze sind nicht mehr gespeichert', 'The records are no longer stored'],
});

export function RecordsPanel({
  conversion: { id, codes, omittedRecords },
}: {
  conversion: ConversionDetail;
}): ReactElement {
  const options = codes
    .filter(({ kind }) => kind !== 'converted')
    .map(({ code, meaning }) => [code, `${code} ${say(meaning)}`] as const);
  return (
    <Panel
      title={t.title}
      aside={omittedRecords > 0 && <span className="muted">{t.omitted(omittedRecords)}</span>}
    >
      <List
        name={t.title}
        route="listConversionRecords"
        exportRoute="exportConversionRecords"
        fixed={{ params: { id } }}
        filters={[{ key: 'code', label: terms.code, control: options }]}
        empty={{ icon: 'file', title: t.none }}
        columns={[
          { head: terms.line, kind: 'figure', cell: ({ line }) => line },
          { head: terms.reference, cell: ({ reference }) => <Clipped text={reference} /> },
          {
            head: t.account,
            cell: ({ blz, account }) => <Masked value={`${blz} ${account}`} />,
          },
          { head: terms.code, cell: ({ code, kind }) => <Badge tone={CODE_TONES[kind]}>{code}</Badge> },
          { head: terms.cause, kind: 'prose', cell: ({ reason }) => say(reason) },
          {
            head: 'IBAN',
            cell: ({ iban, bic }) => (
              <TwoLines below={bic && <code>{bic}</code>}>
                <Iban value={iban} />
              </TwoLines>
            ),
          },
        ]}
      />
    </Panel>
  );
}
