import { dayInBerlin } from 'ibanwerk/files';
import { ageOfBundledData } from './bundled-data.js';
import { germanDay, type Text } from '../text.js';
import { isExcerpt } from './plausibility.js';
import type { Directory, Knowledge } from './directory.js';

const WHERE: Text = {
  de: 'Kreditinstitute erhalten die erweiterte Bankleitzahlendatei über das ExtraNet der Bundesbank.',
  en: "Banks get the extended directory (erweiterte Bankleitzahlendatei) through the Bundesbank's ExtraNet.",
};

const GAPS: Record<Knowledge, Text[]> = {
  extended: [],
  public: [
    {
      de: `Die öffentliche Bankleitzahlendatei nennt keine IBAN-Regeln. Sie werden erschlossen, und die Ergebnisse erhalten den Code 49. ${WHERE.de}`,
      en: `The public directory names no IBAN rules. They are inferred, and results get code 49. ${WHERE.en}`,
    },
  ],
  none: [
    {
      de: `Ohne Bankleitzahlendatei bleiben Nachfolge-Bankleitzahlen unbekannt und die meisten Prüfziffern ungeprüft; IBAN-Regeln werden erschlossen, und die Ergebnisse erhalten den Code 49. ${WHERE.de} Die öffentliche gibt es kostenlos auf www.bundesbank.de.`,
      en: `Without a bank directory, successors are unknown and most check digits are not checked; IBAN rules are inferred, and results get code 49. ${WHERE.en} The public one is a free download at www.bundesbank.de.`,
    },
  ],
};

/** What a user must know before trusting results from this directory on this day. */
export function directoryWarnings(directory: Directory, today: Date): Text[] {
  const { knowledge, name, banks, validFrom, validUntil } = directory;
  const age = knowledge === 'none' ? ageOfBundledData(today) : undefined;
  const warnings = GAPS[knowledge].map((gap) =>
    age ? { de: `${age.de} ${gap.de}`, en: `${age.en} ${gap.en}` } : gap,
  );
  if (knowledge !== 'none' && isExcerpt(banks)) {
    warnings.push({
      de: `${name} ist ein Muster oder Auszug mit ${banks.length} Bankleitzahlen. Alle anderen erhalten den Code 10.`,
      en: `${name} is a sample or an excerpt with ${banks.length} BLZ. All others get code 10.`,
    });
  }
  if (validUntil && dayInBerlin(today) > validUntil) {
    warnings.push({
      de: `${name} galt bis ${germanDay(validUntil)}. Die Bundesbank gibt jedes Quartal eine neue Ausgabe heraus.`,
      en: `${name} was valid until ${validUntil}. The Bundesbank publishes a new edition each quarter.`,
    });
  }
  if (validFrom && dayInBerlin(today) < validFrom) {
    warnings.push({
      de: `${name} gilt erst ab ${germanDay(validFrom)}.`,
      en: `${name} is not valid before ${validFrom}.`,
    });
  }
  return warnings;
}
