import type { ReactElement } from 'react';
import type { StoredFile } from '../api/contract.js';
import { bytes } from '../i18n/format.js';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { Table } from '../list/table.js';
import { Panel } from './page.js';
import { Time, TwoLines } from './values.js';

const t = texts({
  size: ['Größe', 'Size'],
  stored: ['Gespeichert', 'Stored'],
  audited: ['Jeder Abruf wird protokolliert', 'Each download is audited'],
});

interface Props<File> {
  readonly files: readonly File[];
  readonly kindOf: (file: File) => string;
  readonly urlOf: (file: File) => string;
}

export function FileTable<File extends StoredFile>({
  files,
  kindOf,
  urlOf,
}: Props<File>): ReactElement | null {
  if (files.length === 0) return null;
  return (
    <Panel title={terms.files} aside={<span className="muted">{t.audited}</span>}>
      <Table
        name={terms.files}
        rows={files}
        columns={[
          { head: terms.kind, cell: kindOf },
          {
            head: terms.file,
            cell: (file) => (
              <TwoLines below={<code className="hash">SHA-256 {file.sha256}</code>}>
                <a className="hash" href={urlOf(file)} download>
                  {file.name}
                </a>
              </TwoLines>
            ),
          },
          { head: t.size, kind: 'figure', cell: (file) => bytes(file.bytes) },
          { head: t.stored, kind: 'figure', cell: (file) => <Time at={file.storedAt} /> },
        ]}
      />
    </Panel>
  );
}
