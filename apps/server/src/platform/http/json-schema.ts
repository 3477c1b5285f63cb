import { z } from 'zod';

export type Json = Record<string, unknown>;

/** A schema as OpenAPI 3.1 has it. Moves the schemas that have an id to `named`, and refers to them there. */
export function jsonSchema(schema: z.ZodType, io: 'input' | 'output', named: Json): unknown {
  const wrapped = z.toJSONSchema(z.object({ schema }), {
    io,
    override: ({ jsonSchema }) => {
      // Zod adds what a format or the type says already.
      if (jsonSchema.format) delete jsonSchema.pattern;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      // Responses may gain fields.
      if (io === 'output' && jsonSchema.additionalProperties === false)
        delete jsonSchema.additionalProperties;
    },
  });
  const moved = JSON.stringify(wrapped).replaceAll('#/$defs/', '#/components/schemas/');
  const { $defs, properties } = JSON.parse(moved, io === 'input' ? textOrNull : undefined) as {
    $defs?: Json;
    properties: Json;
  };
  Object.assign(named, $defs);
  return properties.schema;
}

/** Writes "a string or null" as one schema with two types, so that its limits and description stay where clients look. */
function textOrNull(_: string, node: unknown): unknown {
  const { anyOf = [], ...rest } = (node ?? {}) as { anyOf?: Json[] };
  if (anyOf.map(({ type }) => type).join() !== 'string,null') return node;
  return { ...anyOf[0], ...rest, type: ['string', 'null'] };
}
