/** Every parameter that a finding can have, with the German and English label that the UI shows for it. */
export const FINDING_PARAMETERS = {
  count: ['Anzahl', 'Count'],
  sentAt: ['Gesendet', 'Sent'],
  missing: ['Fehlende Antworten', 'Missing answers'],
  since: ['Seit', 'Since'],
  purgeAt: ['Löschung bei ELMA', 'Deletion at ELMA'],
  endsAt: ['Läuft ab', 'Ends'],
  expiresAt: ['Älteste verfällt', 'Oldest expires'],
  state: ['Zustand', 'State'],
  cause: ['Ursache', 'Cause'],
  causes: ['Ursachen', 'Causes'],
  download: ['Datei von ELMA', 'File from ELMA'],
  reporter: ['Melder', 'Melder'],
  code: ['Code', 'Code'],
  worker: ['Arbeitsschritt', 'Step of work'],
  attempts: ['Versuche', 'Attempts'],
  error: ['Fehler', 'Error'],
  area: ['Bereich', 'Area'],
  owner: ['Ordner', 'Folder'],
  banks: ['Banken', 'Banks'],
  sender: ['Absender', 'Sender'],
  validFrom: ['Gültig ab', 'Valid from'],
  validUntil: ['Gültig bis', 'Valid until'],
  size: ['Größe in Bytes', 'Size in bytes'],
} as const satisfies Record<string, readonly [de: string, en: string]>;

export type FindingParameter = keyof typeof FINDING_PARAMETERS;
