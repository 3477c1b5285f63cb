import { Document } from 'yaml';
import { z } from 'zod';
import { settingsSchema } from './settings.js';

type Schema = z.core.JSONSchema.JSONSchema;

/** A key of the settings file as the schema describes it. Values are in YAML. */
export interface SettingKey {
  readonly name: string;
  readonly description: string;
  readonly required: boolean;
  readonly type: string;
  readonly choices: readonly string[];
  readonly default?: string;
  readonly example?: string;
  /** Those of a section, or of each item of a list of sections. */
  readonly keys: readonly SettingKey[];
}

export const SECTION_LIST = 'list of sections';

const TYPES: Readonly<Record<string, string>> = {
  string: 'text',
  integer: 'number',
  boolean: 'true or false',
  array: 'list',
  object: 'map',
  uri: 'URL',
  email: 'mail address',
  path: 'path',
  secret: 'secret',
  duration: 'duration',
  size: 'size',
};

export function settingKeys(): SettingKey[] {
  const schema = z.toJSONSchema(settingsSchema, {
    io: 'input',
    unrepresentable: 'any',
    // Zod drops the examples of a transform, taking them for output. Ours are what a user writes.
    override: ({ zodSchema, jsonSchema }) => {
      const { examples } = z.globalRegistry.get(zodSchema) ?? {};
      if (Array.isArray(examples)) jsonSchema.examples = examples;
    },
  });
  return keysOf(schema);
}

function keysOf(section: Schema | undefined): SettingKey[] {
  return Object.entries(section?.properties ?? {}).map(([name, given]) => {
    const schema = given as Schema;
    const keys = keysOf(schema.type === 'array' ? (schema.items as Schema) : schema);
    return {
      name,
      description: schema.description ?? '',
      required: section?.required?.includes(name) ?? false,
      type: keys.length === 0 ? typeOf(schema) : schema.type === 'array' ? SECTION_LIST : 'section',
      choices: schema.enum?.map(String) ?? [],
      default: inline(schema.default),
      example: inline(schema.examples?.[0]),
      keys,
    };
  });
}

function typeOf(schema: Schema): string {
  // Zod also names checks such as `includes` as formats, which are no type to a reader.
  const type =
    schema.format !== undefined && schema.format in TYPES ? schema.format : schema.type?.toString();
  return type === undefined ? (schema.anyOf ?? []).map(typeOf).join(' or ') : (TYPES[type] ?? type);
}

function inline(value: unknown): string | undefined {
  if (value === undefined) return undefined;
  return new Document(value, { flow: true }).toString({ lineWidth: 0, blockQuote: false }).trim();
}
