/** A sentence for people, in both languages of the product. */
export interface Text {
  readonly de: string;
  readonly en: string;
}
