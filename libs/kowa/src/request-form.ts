import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  formatBytes,
  problem,
  readAll,
  readHead,
  sniffEncoding,
  type Problem,
  type Source,
} from 'ibanwerk/files';
import type { XsdValidator } from 'libxml2-wasm';
import { SCHEMA_ENTRY, bundledSchema } from './request.js';

/** Validating holds the whole file in memory. A request of 50,000 reports has about 25 MiB. */
const MAX_VALIDATED_BYTES = 128 * 1024 * 1024;

/** Handbook 2.3: UTF-8, and no byte-order mark. */
export async function encodingProblems(source: Source): Promise<Problem[]> {
  const head = await readHead(source, 512);
  const marked = sniffEncoding(head);
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(head.toString('latin1'))?.[1] ?? 'UTF-8';
  const faults = [
    marked?.bom && 'begins with a byte-order mark',
    marked && marked.charset !== 'utf-8' && `is in ${marked.charset.toUpperCase()}`,
    declared.toUpperCase() !== 'UTF-8' && `declares the encoding ${declared}`,
  ];
  return faults.flatMap((fault) =>
    fault
      ? problem('error', 'encoding', `the file ${fault}; ELMA takes only UTF-8 without such a mark`, {
          line: 1,
        })
      : [],
  );
}

let validator: Promise<XsdValidator> | undefined;

/** The schema's files are handed over as bytes, so that libxml2 needs no access to the disk. */
async function loadValidator(): Promise<XsdValidator> {
  const libxml = await import('libxml2-wasm');
  const folder = dirname(bundledSchema());
  const schemas = readdirSync(folder).filter((name) => name.endsWith('.xsd'));
  const files = Object.fromEntries(schemas.map((name) => [name, readFileSync(join(folder, name))]));
  libxml.xmlRegisterInputProvider(new libxml.XmlBufferInputProvider(files));
  return libxml.XsdValidator.fromDoc(
    libxml.XmlDocument.fromBuffer(readFileSync(bundledSchema()), { url: SCHEMA_ENTRY }),
  );
}

function violation({ message, line }: { message: string; line: number }): Problem {
  const plain = message.trim().replace(/\{[a-z]+:[^}]*\}/g, '');
  const [, element, attribute] = /^Element '([^']+)'(?:, attribute '([^']+)')?/.exec(plain) ?? [];
  return problem('error', 'schema', plain, { line: line || null, field: attribute ?? element });
}

/**
 * Where a request differs from our reconstruction of the BZSt's schema. Anyone may have written the file, so this uses
 * libxml2 in WebAssembly and not `validateXml`, whose native parser is unmaintained.
 */
export async function schemaProblems(source: Source): Promise<Problem[]> {
  let size = 0;
  for await (const chunk of source.open()) size += chunk.length;
  if (size > MAX_VALIDATED_BYTES) {
    const message = `the file is larger than ${formatBytes(MAX_VALIDATED_BYTES)}, so it was not held against the schema`;
    return [problem('warning', 'limit', message)];
  }
  const { ParseOption, XmlDocument, XmlLibError } = await import('libxml2-wasm');
  const schema = await (validator ??= loadValidator());
  const option = ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES;
  let document: InstanceType<typeof XmlDocument> | undefined;
  try {
    document = XmlDocument.fromBuffer(await readAll(source), { option });
    schema.validate(document);
    return [];
  } catch (error) {
    if (error instanceof XmlLibError && error.details.length > 0) return error.details.map(violation);
    throw error;
  } finally {
    document?.dispose();
  }
}
