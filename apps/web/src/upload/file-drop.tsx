import { useState, type ReactElement } from 'react';
import { bytes } from '../i18n/format.js';
import { texts } from '../i18n/texts.js';
import { Icon } from '../ui/icon.js';

const t = texts({
  choose: ['Datei wählen oder hierher ziehen', 'Choose a file, or drop it here'],
  other: ['Klicken, um eine andere Datei zu wählen', 'Click to choose another file'],
});

interface Props {
  readonly file: File | undefined;
  /** Which files are welcome. */
  readonly hint: string;
  readonly onFile: (file: File) => void;
  readonly disabled?: boolean;
}

export function FileDrop({ file, hint, onFile, disabled }: Props): ReactElement {
  const [over, setOver] = useState(false);

  // Emptied, so that the same file can be chosen again once it is mended.
  function take(input: HTMLInputElement): void {
    const chosen = input.files?.[0];
    input.value = '';
    if (chosen) onFile(chosen);
  }

  return (
    <label
      className={over ? 'drop over' : 'drop'}
      onDragEnter={() => setOver(true)}
      onDragLeave={() => setOver(false)}
      onDrop={() => setOver(false)}
    >
      <Icon name={file ? 'file' : 'upload'} />
      <span>
        <strong>{file?.name ?? t.choose}</strong>
        <span className="muted">{file ? `${bytes(file.size)} · ${t.other}` : hint}</span>
      </span>
      <input type="file" title="" disabled={disabled} onChange={({ target }) => take(target)} />
    </label>
  );
}
