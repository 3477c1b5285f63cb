import { InputError, formatBytes, readXmlRecords, type XmlElement } from 'ibanwerk/files';
import type { Collector } from '../collector.js';
import type { Format } from '../format.js';
import type { IsoDate } from '../model.js';
import { nameOf, type Values } from './values.js';

/** What to do with each element of these names as it closes. Such an element is then forgotten. */
export type Handlers = Readonly<Record<string, (element: XmlElement) => void>>;

interface Message extends Pick<Format, 'id' | 'title' | 'profiles'> {
  /** The names that the element within `Document` has in the versions that are read. */
  readonly roots: readonly string[];
  readonly handlers: (out: Collector, profile?: string) => Handlers;
}

/** ISO's longest text has 2048 characters. Summaries and problems keep texts, so this bounds their memory. */
const LONGEST_TEXT = 64 * 1024;

/** A message goes by its root element, whatever its namespace. */
export function isoFormat({ roots, handlers: handlersFor, ...names }: Message): Format {
  const start = new RegExp(String.raw`<([\w.-]+:)?(${roots.join('|').replaceAll('.', '\\.')})[\s>]`);
  return {
    ...names,
    recognise: ({ text }) => text.startsWith('<') && start.test(text),
    async *read(source, out, { limits, profile }) {
      const handlers = new Map(Object.entries(handlersFor(out, profile)));
      const isRecord = ({ name, text, line }: XmlElement): boolean => {
        if (text.length <= LONGEST_TEXT) return handlers.has(name);
        const message = `the text is longer than ${formatBytes(LONGEST_TEXT)}`;
        throw new InputError(source.name, 'limit', message, { line, field: name });
      };
      for await (const elements of readXmlRecords(source, isRecord, limits)) {
        for (const element of elements) handlers.get(element.name)?.(element);
        yield;
      }
    },
  };
}

/** Swiss and Austrian namespaces go on after the version. */
export const versionOf = ({ element }: Values): string | undefined =>
  /\b[a-z]{4}\.\d{3}\.\d{3}\.\d\d\b/.exec(element?.namespace ?? '')?.[0];

/** Reports the facts of `GrpHdr`, and gives the day on which the message was made. */
export function readGroupHeader(header: Values, id: string): IsoDate | undefined {
  const version = versionOf(header);
  if (!version?.startsWith(id)) header.warning('namespace', `the namespace does not name a version of ${id}`);
  const created = header.at('CreDtTm').required();
  const facts = {
    Version: version,
    'Message ID': header.at('MsgId').required().textOf(35),
    Created: created.text,
    'Initiating party': nameOf(header.at('InitgPty')),
  };
  for (const [label, value] of Object.entries(facts)) if (value) header.out.fact(label, value);
  return created.date();
}

/** Reads a group's own elements once: when its first transaction closes, or else when it closes itself. */
export function oncePerGroup<Group>(
  read: (element: XmlElement | undefined) => Group,
): (element: XmlElement | null) => Group {
  let last: { element: XmlElement | null; group: Group } | undefined;
  return (element) => {
    if (last?.element !== element) last = { element, group: read(element ?? undefined) };
    return last.group;
  };
}
