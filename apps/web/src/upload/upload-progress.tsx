import type { ReactElement } from 'react';
import { terms } from '../i18n/terms.js';
import { texts } from '../i18n/texts.js';
import { ErrorNotice } from '../ui/notice.js';
import type { Progress } from './use-upload.js';

const t = texts({
  sending: (percent: number) => [`Wird übertragen: ${percent} %`, `Uploading: ${percent}%`],
  working: ['Wird verarbeitet …', 'Processing …'],
});

/** Once the server has the whole file, stopping the request would not stop its work, so that is not offered. */
export function UploadProgress({
  upload: { isPending, error, share, abort },
}: {
  upload: Progress;
}): ReactElement {
  if (!isPending) return <ErrorNotice error={error?.name === 'AbortError' ? null : error} />;
  const sending = share < 1;
  const label = sending ? t.sending(Math.floor(share * 100)) : t.working;
  return (
    <div className="actions" aria-busy="true">
      <progress aria-label={label} value={sending ? share : undefined} />
      <span className="muted">{label}</span>
      {sending && (
        <button type="button" className="small" onClick={abort}>
          {terms.abort}
        </button>
      )}
    </div>
  );
}
