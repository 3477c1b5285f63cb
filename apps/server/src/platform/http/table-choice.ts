import { parseColumnChoices, type TableChoice } from 'ibanwerk/files';

/** The choice of sheet and columns, as the API takes it. Throws a UsageError for a malformed one. */
export function tableChoiceOf(
  { sheet, columns }: { sheet?: string; columns?: string },
  roles?: readonly string[],
): TableChoice {
  return {
    sheet,
    columns: columns === undefined ? undefined : parseColumnChoices(columns.split(';'), roles),
  };
}
