import {
  MAX_SCHEMA_PROBLEMS,
  formatBytes,
  problem,
  readHead,
  sniffEncoding,
  validateXmlWith,
  type Problem,
  type Source,
} from 'ibanwerk/files';
import { bundledSchema } from './request.js';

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

/**
 * Where a request differs from our reconstruction of the BZSt's schema. Anyone may have written the file, so this uses
 * libxml2 in WebAssembly and not `validateXml`, whose native parser is unmaintained.
 */
export async function schemaProblems(source: Source): Promise<Problem[]> {
  let size = 0;
  for await (const chunk of source.open()) size += chunk.length;
  if (size > MAX_VALIDATED_BYTES) {
    const message = `the file is larger than ${formatBytes(MAX_VALIDATED_BYTES)}, so it was not validated against the schema`;
    return [problem('warning', 'limit', message)];
  }
  const found = await validateXmlWith('libxml2-wasm', source.open(), bundledSchema());
  if (found.length < MAX_SCHEMA_PROBLEMS) return found;
  const message = `the check against the schema stopped after ${MAX_SCHEMA_PROBLEMS} faults`;
  return [problem('warning', 'limit', message), ...found];
}
