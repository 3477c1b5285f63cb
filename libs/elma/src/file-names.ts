/** How uploads are named. The handbook leaves this to the general ELMA standard. */
export interface Naming {
  /** With the placeholders `{dataType}`, `{accountId}` and `{id}`, and ending in `.xml`. */
  readonly pattern: string;
  /** `replace` gives NAME.sig, `append` gives NAME.xml.sig. */
  readonly signature: 'replace' | 'append';
}

export const DEFAULT_NAMING: Naming = { pattern: '{dataType}.{accountId}.{id}.xml', signature: 'replace' };

export interface FileNames {
  readonly document: string;
  readonly signature: string;
}

export function fileNames(
  parts: { readonly dataType: string; readonly accountId: string; readonly id: string },
  naming: Naming = DEFAULT_NAMING,
): FileNames {
  const document = naming.pattern.replace(
    /\{(dataType|accountId|id)\}/g,
    (_, part: keyof typeof parts) => parts[part],
  );
  if (!/^\w[\w.-]*\.xml$/.test(document)) throw new RangeError(`Not a name for an ELMA file: ${document}`);
  const stem = naming.signature === 'replace' ? document.slice(0, -'.xml'.length) : document;
  return { document, signature: `${stem}.sig` };
}
