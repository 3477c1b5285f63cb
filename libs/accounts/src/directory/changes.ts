import type { Bank, Directory } from './directory.js';

const COMPARED = [
  'name',
  'town',
  'bic',
  'method',
  'rule',
  'deletionAnnounced',
  'deleted',
  'successor',
] as const;

export interface BankChange {
  readonly before: Bank;
  readonly after: Bank;
  readonly fields: readonly (typeof COMPARED)[number][];
}

export interface DirectoryChanges {
  readonly added: readonly Bank[];
  readonly removed: readonly Bank[];
  readonly changed: readonly BankChange[];
}

/** What changed from one edition to another. Rules are compared only if both editions state them. */
export function compareDirectories(older: Directory, newer: Directory): DirectoryChanges {
  const compared = COMPARED.filter((field) => field !== 'rule' || older.knowledge === newer.knowledge);
  return {
    added: newer.banks.filter(({ blz }) => !older.find(blz)),
    removed: older.banks.filter(({ blz }) => !newer.find(blz)),
    changed: newer.banks.flatMap((after) => {
      const before = older.find(after.blz);
      if (!before) return [];
      const fields = compared.filter((field) => before[field] !== after[field]);
      return fields.length > 0 ? [{ before, after, fields }] : [];
    }),
  };
}
