import { useState, type ReactElement, type ReactNode } from 'react';
import { useNavigate } from 'react-router';
import type { Transfer } from '../api/client.js';
import { terms } from '../i18n/terms.js';
import { CloseButton, Dialog } from '../ui/dialog.js';
import { submitting } from '../ui/fields.js';
import { useOverlays } from '../ui/overlays.js';
import { FileDrop } from './file-drop.js';
import { UploadProgress } from './upload-progress.js';
import { useUpload } from './use-upload.js';

interface Props {
  readonly title: string;
  readonly verb: string;
  /** Which files are welcome. */
  readonly hint: string;
  /** Gives the path of the page that shows the outcome. */
  readonly send: (file: File, form: FormData, transfer: Transfer) => Promise<string>;
  /** Further fields, which may depend on why this file was refused. */
  readonly fields?: (error: Error | null) => ReactNode;
}

export function UploadDialog({ title, verb, hint, send, fields }: Props): ReactElement {
  const { close } = useOverlays();
  const navigate = useNavigate();
  const [file, setFile] = useState<File>();
  const upload = useUpload((given: { file: File; form: FormData }, transfer) =>
    send(given.file, given.form, transfer),
  );
  const { isPending } = upload;

  function choose(next: File): void {
    setFile(next);
    upload.reset();
  }

  function show(path: string): void {
    close();
    void navigate(path);
  }

  const mutate = (form: FormData): void => file && upload.mutate({ file, form }, { onSuccess: show });
  return (
    <Dialog title={title} busy={isPending} wide>
      <form className="stack" onSubmit={submitting({ isPending, mutate })}>
        <FileDrop file={file} hint={hint} onFile={choose} disabled={isPending} />
        {fields?.(upload.error)}
        <UploadProgress upload={upload} />
        <footer className="actions">
          <CloseButton label={terms.abort} disabled={isPending} />
          <button className="primary" disabled={!file} aria-busy={isPending}>
            {verb}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}
