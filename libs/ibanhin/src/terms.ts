import { DEFAULT_LIMITS, InputError, detectEncoding, readLines, unpack, type Source } from 'ibanwerk/files';

const PLACEHOLDERS = ['datei', 'datum', 'anzahl'] as const;
const PLACEHOLDER = /\{\{\s*(.*?)\s*\}\}/g;

type Values = Record<(typeof PLACEHOLDERS)[number], string>;

const isKnown = (name: string): name is keyof Values => PLACEHOLDERS.some((known) => known === name);

/** The bank's terms of use and legal notes, which the procedure wants in the cover note. */
export class Terms {
  static readonly DEFAULT = new Terms('Es gelten die mit Ihrem Kreditinstitut vereinbarten Bedingungen.');

  private constructor(private readonly template: string) {}

  /** Plain text with `{{datei}}`, `{{datum}}` and `{{anzahl}}`. A misspelt placeholder never reaches a customer. */
  static async load(file: Source): Promise<Terms> {
    const source = await unpack(file, DEFAULT_LIMITS);
    const { charset } = await detectEncoding(source);
    let template = '';
    for await (const lines of readLines(source, charset)) {
      for (const { number, text } of lines) {
        const cause = flawOf(text);
        if (cause) throw new InputError(file.name, 'bad-terms', cause, { line: number });
        template += `${text.trimEnd()}\n`;
      }
    }
    if (template.trim() === '') throw new InputError(file.name, 'empty', 'the file is empty');
    return new Terms(template.trim());
  }

  fill(values: Values): string {
    return this.template.replace(PLACEHOLDER, (whole, name: string) =>
      isKnown(name) ? values[name] : whole,
    );
  }
}

function flawOf(line: string): string | undefined {
  if (/^%PDF|^\{\\rtf|\0/.test(line)) return 'the terms must be plain text; save them as a .txt file';
  const unknown = [...line.matchAll(PLACEHOLDER)].find(([, name]) => !isKnown(name ?? ''));
  return unknown && `${unknown[0]} is none of ${PLACEHOLDERS.map((name) => `{{${name}}}`).join(', ')}`;
}
