export const code = (text: string) => `\`${text}\``;

export const codes = (texts: readonly string[]) => texts.map(code).join(', ');

/** Plain text as Markdown. What stands in backticks stays as it is. */
export const escaped = (text: string) =>
  text.replace(/`[^`]*`|[<*]/g, (found) => (found.length > 1 ? found : `\\${found}`));

/** A help text as a sentence: with a capital and a full stop. */
export const sentence = (text: string) =>
  escaped(text.replace(/^[a-z](?=[a-z]*[ ,:]|[a-z]*$)/, (first) => first.toUpperCase())).replace(
    /(?<=[^.])$/,
    '.',
  );

/** The cells are not padded, so that one changed text is one changed line. */
export const table = (header: readonly string[], rows: readonly (readonly string[])[]) =>
  [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');

export const paragraphs = (...parts: (string | false)[]) => parts.filter(Boolean).join('\n\n');
