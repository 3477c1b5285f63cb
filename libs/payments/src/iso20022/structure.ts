/** Holds an element against a table of what it may contain: which children, how often, in what order, with what text. */
import type { XmlElement } from 'ibanwerk/files';
import type { Collector } from '../collector.js';
import type { Fault } from './scheme.js';
import { MISSING, Values } from './values.js';

export type TextRule = (text: string) => Fault | null;

/** Null for an element whose content is not looked at. */
export type Shape = Content | TextRule | null;

interface Part {
  readonly name: string;
  readonly rank: number;
  readonly optional: boolean;
  readonly most: number;
  readonly shape: Shape;
}

export interface Content {
  readonly isChoice: boolean;
  readonly parts: ReadonlyMap<string, Part>;
  /** Empty for a choice. */
  readonly required: readonly Part[];
}

/** A key is an element's name. `Nm?` may be missing, and `AdrLine?2` may stand up to twice. */
type Table = Readonly<Record<string, Shape>>;

function contentOf(table: Table, isChoice: boolean): Content {
  const parts = Object.entries(table).map(([key, shape], rank) => {
    const [name = key, most] = key.split('?');
    return { name, rank, shape, optional: most !== undefined, most: most ? Number(most) : 1 };
  });
  const required = isChoice ? [] : parts.filter(({ optional }) => !optional);
  return { isChoice, parts: new Map(parts.map((part) => [part.name, part])), required };
}

/** These children, in this order. */
export const sequence = (table: Table): Content => contentOf(table, false);

/** One of these children. */
export const choice = (table: Table): Content => contentOf(table, true);

/** The path to what a missing element is there for, such as `CdtrAcct/Id/IBAN`. */
function pathOf({ name, shape }: Part): string {
  if (!shape || typeof shape === 'function') return name;
  const [only, another] = shape.isChoice ? shape.parts.values() : shape.required;
  return only && !another ? `${name}/${pathOf(only)}` : name;
}

const SCHEMA = "the German banks' SEPA schema (GBIC 5)";

/** A schema validator takes the first two on any element. */
const allowsAttribute = (element: XmlElement, name: string): boolean =>
  name === 'schemaLocation' ||
  name === 'noNamespaceSchemaLocation' ||
  (name === 'Ccy' && element.name === 'InstdAmt');

export class StructureCheck {
  /**
   * An `exact` check takes the table as complete. Any other passes over unknown elements, order, attributes and the
   * blanks around a text, since the table was not written for that version of the message.
   */
  constructor(
    private readonly out: Collector,
    private readonly exact: boolean,
  ) {}

  check(element: XmlElement, shape: Shape): void {
    if (shape === null) return;
    if (this.exact) this.checkMarkup(element);
    if (typeof shape === 'function') this.checkText(element, shape);
    else this.checkChildren(element, shape);
  }

  /** Reports an element that has no place where it stands. */
  misplaced(element: XmlElement): void {
    if (this.exact) this.at(element).error('unknown-element', `${SCHEMA} does not allow this element here`);
  }

  private checkMarkup(element: XmlElement): void {
    for (const name in element.attributes)
      if (!allowsAttribute(element, name))
        this.at(element).error('unknown-attribute', `${SCHEMA} does not allow the attribute ${name} here`);
    if (element.parent && element.name !== 'Document' && element.namespace !== element.parent.namespace)
      this.at(element).error('namespace', "the element is not in the message's namespace");
  }

  private checkText(element: XmlElement, rule: TextRule): void {
    const [child] = element.children;
    if (child) return this.misplaced(child);
    const trimmed = element.text.trim();
    const fault = trimmed === '' ? MISSING : rule(this.exact ? element.text : trimmed);
    if (fault) this.at(element).error(fault.code, fault.message);
  }

  private checkChildren(element: XmlElement, { isChoice, parts, required }: Content): void {
    let last: Part | undefined;
    let repeats = 0;
    for (const child of element.children) {
      const part = parts.get(child.name);
      if (!part) {
        this.misplaced(child);
        continue;
      }
      repeats = part === last ? repeats + 1 : 1;
      if (repeats > part.most)
        this.at(child).error(
          'too-many',
          `SEPA allows this element only ${part.most > 1 ? `${part.most} times` : 'once'}`,
        );
      else if (this.exact && last && isChoice && part !== last)
        this.at(child).error('too-many', `${last.name} and ${part.name} exclude each other`);
      else if (this.exact && last && part.rank < last.rank)
        this.at(child).error('element-order', `the element must come before ${last.name}`);
      this.check(child, part.shape);
      last = part;
    }
    for (const part of required)
      if (!element.children.some(({ name }) => name === part.name))
        this.at(element).at(pathOf(part)).error(MISSING.code, MISSING.message);
    if (isChoice && element.children.length === 0) {
      const names = [...parts.keys()];
      this.at(element)
        .at(names[0] ?? '')
        .error(MISSING.code, `${element.name} must hold ${names.join(' or ')}`);
    }
    if (this.exact && (element.hasStrayText || element.text.trim() !== ''))
      this.at(element).error('stray-text', 'the element may hold other elements, but no text of its own');
  }

  private at(element: XmlElement): Values {
    return new Values(this.out, element);
  }
}
