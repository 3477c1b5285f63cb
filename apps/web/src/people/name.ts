import { texts } from '../i18n/texts.js';

const t = texts({
  erased: ['Daten gelöscht', 'Data erased'],
  nameless: ['Ohne Namen', 'No name'],
});

interface Named {
  readonly lastName: string | null;
  readonly firstName: string | null;
  readonly erased?: boolean;
}

export function fullName({ lastName, firstName, erased }: Named): string {
  return [lastName, firstName].filter(Boolean).join(', ') || (erased ? t.erased : t.nameless);
}
