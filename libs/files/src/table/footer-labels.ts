/** Matches a cell that begins like the label of a total, such as "Summe" or "Anzahl". */
export const TOTAL_LABEL: RegExp =
  /^\W*((gesamt|zwischen|end|kontroll|abstimm|pr(ü|ue)f)?(summen?|ergebnis|anzahl)|(ins)?gesamt|(sub|grand )?total|sum|count|[uü]e?bertrag)\b(?!,)/i;

/** Matches a cell that begins like a footer. "Stand" and "Ende" are surnames too. */
export const FOOTER_LABEL: RegExp = /^\W*(stand|seite|page|erstellt|gedruckt|druckdatum|ende)\b(?!,)/i;
