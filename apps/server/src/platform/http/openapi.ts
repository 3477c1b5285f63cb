import { z } from 'zod';
import {
  API_ROOT,
  CSRF_HEADER,
  problemDetails,
  routes,
  successStatus,
  type Route,
} from '../../contract/index.js';

type Json = Record<string, unknown>;

const BYTES = { 'application/octet-stream': { schema: { type: 'string', format: 'binary' } } };

const ABOUT = `Send a token as \`Authorization: Bearer\`. A browser uses its session cookie, and sends \
\`${CSRF_HEADER}\` with all but GET. Errors are application/problem+json. Lists mask IdNr and IBAN.`;

/** The contract as an OpenAPI 3.1 document. */
export function openApiDocument(): Json {
  const schemas: Json = {};
  const paths: Record<string, Json> = {};
  for (const [name, route] of Object.entries<Route>(routes)) {
    const path = (paths[route.path.replace(/:(\w+)/g, '{$1}')] ??= {});
    path[route.method.toLowerCase()] = operation(name, route, schemas);
  }
  const schema = jsonSchema(problemDetails, 'output', schemas);
  return {
    openapi: '3.1.0',
    info: { title: 'ibanwerk', version: '1', description: ABOUT },
    servers: [{ url: API_ROOT }],
    paths,
    components: {
      schemas,
      responses: { Error: { description: 'An error', content: { 'application/problem+json': { schema } } } },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        session: { type: 'apiKey', in: 'cookie', name: 'ibanwerk-session' },
      },
    },
  };
}

function operation(name: string, route: Route, schemas: Json): Json {
  const { roles, body, response } = route;
  const content = (kind: z.ZodType | string, io: 'input' | 'output'): Json | undefined => {
    if (typeof kind !== 'string') return { 'application/json': { schema: jsonSchema(kind, io, schemas) } };
    return kind === 'file' ? BYTES : undefined;
  };
  return {
    operationId: name,
    servers: route.unversioned && [{ url: '/' }],
    tags: [route.path.split('/')[1]],
    summary: route.summary,
    description: roles === 'public' ? 'Open to all.' : `Roles: ${roles.join(', ')}.`,
    security: roles === 'public' ? [] : [{ session: [] }, ...(route.sessionOnly ? [] : [{ token: [] }])],
    parameters: [
      ...parameters('path', route.params, schemas),
      ...parameters('query', route.query, schemas),
      ...parameters('header', route.headers, schemas),
    ],
    requestBody: body && { required: true, content: content(body, 'input') },
    responses: {
      [successStatus(route)]: { description: 'Done', content: content(response, 'output') },
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

function parameters(place: string, object: z.ZodObject | undefined, schemas: Json): Json[] {
  return Object.entries<z.ZodType>(object?.shape ?? {}).map(([name, schema]) => ({
    name,
    in: place,
    required: !schema.safeParse(undefined).success,
    description: schema.description,
    schema: jsonSchema(schema, 'input', schemas),
  }));
}

/** Moves the schemas that have an id to `named`, and refers to them there. */
function jsonSchema(schema: z.ZodType, io: 'input' | 'output', named: Json): unknown {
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
  const { $defs, properties } = JSON.parse(moved) as { $defs?: Json; properties: Json };
  Object.assign(named, $defs);
  return properties.schema;
}
