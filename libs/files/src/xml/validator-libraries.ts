// The two builds of libxml2 that can validate, behind one interface. See validator.ts.
import { readFileSync } from 'node:fs';
import { MAX_SCHEMA_PROBLEMS } from '../limits.js';
import { lazyModule } from '../package.js';
import { errorMessage, problem, type Problem } from '../problem.js';

export type XmlValidatorName = 'libxmljs2' | 'libxml2-wasm';

export interface XmlValidatorInUse {
  readonly name: XmlValidatorName;
  /** Why a preferred validator is not used. */
  readonly skipped: readonly string[];
}

export type Verdict = { problems: Problem[] } | { badSchema: string };
export type Validate = (xml: Buffer, schemaPath: string) => Verdict;

interface Diagnostic {
  readonly message: string;
  readonly line?: number | null;
  /** 1 is a warning, 2 an error, 3 a fatal error. */
  readonly level?: number | null;
}

/** What we use of libxmljs2. Its own types are missing wherever it could not be built. */
interface NativeDocument {
  readonly errors: Diagnostic[];
  readonly validationErrors: Diagnostic[];
  validate(schema: NativeDocument): boolean;
}
const libxmljs2 = lazyModule<{ parseXml(xml: Buffer, options: object): NativeDocument }>('libxmljs2');

const isError = ({ level }: Diagnostic): boolean => level !== 1;

function violation({ message, line }: Diagnostic): Problem {
  const plain = message.trim().replace(/\{[a-z]+:[^}]*\}/g, '');
  const [, name, attribute] = /^Element '([^']+)'(?:, attribute '([^']+)')?/.exec(plain) ?? [];
  return problem('error', 'schema', plain, { line, field: attribute ?? name });
}

/** Never without a problem, which would mean that the document is valid. */
function refusal(diagnostics: readonly Diagnostic[]): Verdict {
  const given = diagnostics.length > 0 ? diagnostics : [{ message: 'the document does not fit the schema' }];
  return { problems: given.slice(0, MAX_SCHEMA_PROBLEMS).map(violation) };
}

function loadNative(): Validate {
  const libxml = libxmljs2();
  return (xml, schemaPath) => {
    let document: NativeDocument;
    try {
      document = libxml.parseXml(xml, { nonet: true, big_lines: true, compact: true });
    } catch (error) {
      return refusal([error as Error]);
    }
    // An undeclared prefix, for one, does not stop the parser.
    const malformed = document.errors.find(isError);
    if (malformed) return refusal([malformed]);
    try {
      const schema = libxml.parseXml(readFileSync(schemaPath), { baseUrl: schemaPath, nonet: true });
      return document.validate(schema) ? { problems: [] } : refusal(document.validationErrors);
    } catch (error) {
      return { badSchema: errorMessage(error).trim() };
    }
  };
}

async function loadWasm(): Promise<Validate> {
  const { ParseOption, XmlDocument, XmlLibError, XsdValidator } = await import('libxml2-wasm');
  // A schema includes others from the disk. NO_XXE keeps a document from doing so.
  (await import('libxml2-wasm/lib/nodejs.mjs')).xmlRegisterFsInputProviders();
  // The library has no limit on errors, and works out a path for each: with a fault in each of 50,000 records, that takes
  // minutes. So it is stopped when it asks for its list of errors, to add one too many.
  const { storage } = (await import('libxml2-wasm/lib/libxml2.mjs')).error;
  const errorsAt = storage.get.bind(storage);
  storage.get = (index) => {
    const errors = errorsAt(index);
    if (errors.length > MAX_SCHEMA_PROBLEMS) throw new XmlLibError('too many errors', errors);
    return errors;
  };
  const option =
    ParseOption.XML_PARSE_NO_XXE | ParseOption.XML_PARSE_BIG_LINES | ParseOption.XML_PARSE_COMPACT;
  const diagnosticsOf = (error: unknown): Diagnostic[] =>
    error instanceof XmlLibError ? error.details.filter(isError) : [{ message: errorMessage(error) }];

  return (xml, schemaPath) => {
    let document: InstanceType<typeof XmlDocument>;
    let schema: InstanceType<typeof XsdValidator>;
    try {
      document = XmlDocument.fromBuffer(xml, { option });
    } catch (error) {
      return refusal(diagnosticsOf(error).slice(0, 1));
    }
    try {
      schema = XsdValidator.fromDoc(XmlDocument.fromBuffer(readFileSync(schemaPath), { url: schemaPath }));
    } catch (error) {
      return { badSchema: errorMessage(error).trim() };
    }
    try {
      schema.validate(document);
      return { problems: [] };
    } catch (error) {
      return refusal(diagnosticsOf(error));
    }
  };
}

/** Fails if the library cannot run here. Nothing is freed: the validator's process ends after one document. */
export async function loadValidator(name: XmlValidatorName): Promise<Validate> {
  return name === 'libxmljs2' ? loadNative() : loadWasm();
}
