import { classifyDownload } from 'ibanwerk/elma';
import {
  DEFAULT_LIMITS,
  InputError,
  ProblemList,
  problem,
  readXmlRecords,
  type Limits,
  type Problem,
  type Source,
  type XmlElement,
} from 'ibanwerk/files';
import { readAnswer } from './answer.js';
import { MOST_REPORTS_PER_FILE, type Report } from './report.js';
import { ANSWER_DATA_TYPE, REQUEST_DATA_TYPE } from './request.js';
import { encodingProblems, schemaProblems } from './request-form.js';
import { describeReturnCode } from './return-codes.js';

interface Contents {
  /** Reports or answers. */
  count: number;
  listUuid: string | null;
  /** Of a request: the name of its Melder, and its reports by kind. */
  melder?: string;
  kinds?: Record<Report['kind'], number>;
  /** Of an answer: its records by return code. */
  codes?: Record<string, number>;
}

export interface KowaSummary extends Readonly<Contents> {
  readonly format: 'kowa-request' | 'kowa-answer';
  readonly environment: string | null;
  /** EingangsID and BezugsID. */
  readonly id: string | null;
  readonly referenceId: string | null;
  /** In an answer, each rejection and each file-level error is one. */
  readonly problems: readonly Problem[];
  readonly omittedProblems: number;
}

type Reader = (source: Source, limits: Limits, contents: Contents, problems: ProblemList) => Promise<void>;

function kindOf(report: XmlElement): Report['kind'] {
  if (report.attributes.RefUUID !== undefined) return 'storno';
  return report.child('Leermeldungsgrund') ? 'leermeldung' : 'iban';
}

const readRequestContents: Reader = async (source, limits, contents, problems) => {
  const kinds = (contents.kinds = { iban: 0, leermeldung: 0, storno: 0 });
  for (const found of await encodingProblems(source)) problems.add(found);
  const seen = new Set<string>();
  const isReport = ({ name }: XmlElement): boolean => name === 'Meldung_139b_10';
  for await (const elements of readXmlRecords(source, isReport, limits)) {
    for (const report of elements.filter(isReport)) {
      contents.listUuid ??= report.parent?.attributes.UUID ?? null;
      contents.melder ??= report.parent?.value('Melder', 'Name');
      kinds[kindOf(report)]++;
      if (++contents.count > MOST_REPORTS_PER_FILE) continue;
      const uuid = report.attributes.MeldUUID?.toLowerCase();
      const place = { line: report.line, field: 'MeldUUID' };
      if (!uuid) problems.add(problem('error', 'missing-value', 'the report has no MeldUUID', place));
      else if (seen.has(uuid)) problems.add(problem('error', 'duplicate', `${uuid} occurs twice`, place));
      else seen.add(uuid);
    }
  }
  if (contents.count > 0 && contents.count <= MOST_REPORTS_PER_FILE) {
    // A missing or repeated MeldUUID has been named above, in plainer words.
    const named = new Set(problems.kept.filter(({ field }) => field === 'MeldUUID').map(({ line }) => line));
    for (const found of await schemaProblems(source))
      if (!named.has(found.line) || !found.message.includes('MeldUUID')) problems.add(found);
    return;
  }
  const message = `the file holds ${contents.count} reports, but must hold 1 to ${MOST_REPORTS_PER_FILE}`;
  problems.add(problem('error', 'report-count', message));
};

const readAnswerContents: Reader = async (source, limits, contents, problems) => {
  const codes = (contents.codes = Object.create(null) as Record<string, number>);
  for await (const batch of readAnswer(source, limits)) {
    contents.listUuid = batch.listUuid;
    contents.count += batch.records.length;
    for (const { line, meldUuid, code } of batch.records) {
      codes[code] = (codes[code] ?? 0) + 1;
      const { outcome, meaning } = describeReturnCode(code);
      if (outcome === 'accepted') continue;
      const severity = outcome === 'duplicate' ? 'warning' : 'error';
      problems.add(
        problem(severity, 'return-code', `${code} for ${meldUuid}: ${meaning.en}`, { line, field: 'AllgRC' }),
      );
    }
    for (const { message } of batch.errors) problems.add(problem('error', 'file-error', message));
    for (const found of batch.problems) problems.add(found);
  }
};

const FORMATS = [
  [REQUEST_DATA_TYPE, 'kowa-request', readRequestContents],
  [ANSWER_DATA_TYPE, 'kowa-answer', readAnswerContents],
] as const;

/**
 * What a request or an answer holds; null for any other file. A damaged one is read as far as it goes. A request is
 * also held against the schema and the handbook's section 2.3.
 */
export async function summarizeKowaFile(
  source: Source,
  limits: Limits = DEFAULT_LIMITS,
): Promise<KowaSummary | null> {
  const file = await classifyDownload(source, limits);
  if (file.kind !== 'message') return null;
  const { dataType, environment, id, referenceId } = file.header;
  const known = FORMATS.find(([name]) => name.toLowerCase() === dataType.toLowerCase());
  if (!known) return null;

  const [, format, read] = known;
  const contents: Contents = { count: 0, listUuid: null };
  const problems = new ProblemList();
  await read(source, limits, contents, problems).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    problems.add(error.problem);
  });
  return {
    format,
    environment,
    id,
    referenceId,
    ...contents,
    problems: problems.kept,
    omittedProblems: problems.omitted,
  };
}
