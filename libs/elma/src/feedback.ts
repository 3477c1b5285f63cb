import { DEFAULT_LIMITS, readXml, type Limits, type Source, type XmlElement } from 'ibanwerk/files';
import { readHeader, type ReceivedHeader } from './envelope.js';

/** The feedback's payload is laid down in the general ELMA standard, which we lack. Letter case is ignored. */
export interface FeedbackRules {
  /** The name of the element or attribute that holds the status, or the end of its path: `Ergebnis/Code`. */
  readonly statusElement: string;
  readonly accepted: readonly string[];
  readonly rejected: readonly string[];
}

/** What the sandbox writes. The BZSt's own words are unknown. */
export const DEFAULT_FEEDBACK_RULES: FeedbackRules = {
  statusElement: 'Status',
  accepted: ['ANGENOMMEN'],
  rejected: ['ABGELEHNT'],
};

export interface FeedbackField {
  /** The path below the root, such as `Feedback/Status`. An attribute is the last step. */
  readonly name: string;
  readonly text: string;
}

export interface Feedback {
  /** `referenceId` names the upload. */
  readonly header: ReceivedHeader;
  /** `accepted` means that the file passed ELMA's formal checks, and says nothing of its records. */
  readonly verdict: 'accepted' | 'rejected' | 'unclear';
  /** Every leaf element and attribute outside the header, for display. */
  readonly fields: readonly FeedbackField[];
}

function pathOf({ name, parent }: XmlElement): string {
  return parent?.parent ? `${pathOf(parent)}/${name}` : name;
}

function fieldsOf(element: XmlElement): FeedbackField[] {
  if (element.name === 'ELMAHeader') return [];
  const name = pathOf(element);
  const text = element.text.trim();
  const attributes = Object.entries(element.attributes).map(([key, value]) => ({
    name: `${name}/${key}`,
    text: value.trim(),
  }));
  const isLeaf = element.children.length === 0 && (text !== '' || attributes.length === 0);
  return [...attributes, ...(isLeaf ? [{ name, text }] : element.children.flatMap(fieldsOf))];
}

/** Statuses that disagree are unclear: a wrong "rejected" would have the reports sent a second time. */
function verdictOf(fields: readonly FeedbackField[], rules: FeedbackRules): Feedback['verdict'] {
  const ending = `/${rules.statusElement}`.toLowerCase();
  const statuses = fields.filter(({ name }) => `/${name}`.toLowerCase().endsWith(ending));
  const allAmong = (values: readonly string[]): boolean =>
    statuses.every(({ text }) => values.some((value) => value.toLowerCase() === text.toLowerCase()));
  const accepted = allAmong(rules.accepted);
  if (accepted === allAmong(rules.rejected)) return 'unclear';
  return accepted ? 'accepted' : 'rejected';
}

/** Throws an InputError for a file that cannot be read. */
export async function readFeedback(
  source: Source,
  rules: FeedbackRules = DEFAULT_FEEDBACK_RULES,
  limits: Limits = DEFAULT_LIMITS,
): Promise<Feedback> {
  const header = await readHeader(source, limits);
  const fields = (await readXml(source, limits)).children.flatMap(fieldsOf);
  return { header, verdict: verdictOf(fields, rules), fields };
}
