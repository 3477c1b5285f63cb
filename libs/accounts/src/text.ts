/** A sentence for people, in both languages of the product. */
export interface Text {
  readonly de: string;
  readonly en: string;
}

/** `2026-03-09` as `09.03.2026` */
export const germanDay = (day: string): string => day.split('-').reverse().join('.');
