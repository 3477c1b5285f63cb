import type { z } from 'zod';
import { EXAMPLES } from '../../contract/examples.js';
import {
  API_ROOT,
  BYTES,
  CSRF_HEADER,
  ERRORS,
  errorsOf,
  mediaTypesOf,
  problemDetails,
  routes,
  successStatus,
  type ErrorCode,
  type Route,
  type RouteName,
} from '../../contract/index.js';
import { ApiError } from './api-error.js';
import { jsonSchema, type Json } from './json-schema.js';

/** What operations share. Each adds what it refers to. */
interface Components {
  readonly schemas: Json;
  readonly responses: Json;
}

interface Example {
  readonly params?: Json;
  readonly query?: Json;
  readonly headers?: Json;
  readonly body?: unknown;
  readonly response?: unknown;
}

const ABOUT = `Send a token as \`Authorization: Bearer\`. A browser uses its session cookie, and sends \
\`${CSRF_HEADER}\` with all but GET. Errors are application/problem+json: act on their \`code\`. \
Lists mask IdNr and IBAN. To follow reports, submit them to POST /reports and read GET /report-changes. \
The people and accounts in the examples are invented.`;

const RETRY_AFTER = { 'Retry-After': 'The seconds to wait before the next try' };
const ERROR_HEADERS: Record<number, Record<string, string>> = {
  401: { 'WWW-Authenticate': '`Bearer`' },
  429: RETRY_AFTER,
  503: RETRY_AFTER,
};

/** The contract as an OpenAPI 3.1 document. */
export function openApiDocument(): Json {
  const components: Components = { schemas: {}, responses: {} };
  const paths: Record<string, Json> = {};
  for (const [name, route] of Object.entries<Route>(routes)) {
    const path = (paths[route.path.replace(/:(\w+)/g, '{$1}')] ??= {});
    path[route.method.toLowerCase()] = operation(name as RouteName, route, components);
  }
  components.responses.Error = errorResponse('Any other error', [], components);
  return {
    openapi: '3.1.0',
    info: { title: 'ibanwerk', version: '1', description: ABOUT },
    servers: [{ url: API_ROOT }],
    paths,
    components: {
      ...components,
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        session: { type: 'apiKey', in: 'cookie', name: 'ibanwerk-session' },
      },
    },
  };
}

function operation(name: RouteName, route: Route, components: Components): Json {
  const { roles, body } = route;
  const { schemas } = components;
  const example: Example = EXAMPLES[name] ?? {};
  return {
    operationId: name,
    servers: route.unversioned && [{ url: '/' }],
    tags: [route.path.split('/')[1]],
    summary: route.summary,
    description: roles === 'public' ? 'Open to all.' : `Roles: ${roles.join(', ')}.`,
    security: roles === 'public' ? [] : [{ session: [] }, ...(route.sessionOnly ? [] : [{ token: [] }])],
    parameters: [
      ...parameters('path', route.params, example.params, schemas),
      ...parameters('query', route.query, example.query, schemas),
      ...parameters('header', route.headers, example.headers, schemas),
    ],
    requestBody: body && {
      required: true,
      content: body === 'file' ? fileContent([BYTES]) : jsonContent(body, 'input', example.body, schemas),
    },
    responses: {
      [successStatus(route)]: success(route, example, schemas),
      ...errorResponses(route, components),
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

function parameters(
  place: string,
  object: z.ZodObject | undefined,
  examples: Json | undefined,
  schemas: Json,
): Json[] {
  return Object.entries<z.ZodType>(object?.shape ?? {}).map(([name, schema]) => ({
    name,
    in: place,
    required: !schema.safeParse(undefined).success,
    description: schema.description,
    schema: jsonSchema(schema, 'input', schemas),
    example: examples?.[name],
  }));
}

function jsonContent(schema: z.ZodType, io: 'input' | 'output', example: unknown, schemas: Json): Json {
  return { 'application/json': { schema: jsonSchema(schema, io, schemas), example } };
}

function fileContent(mediaTypes: readonly string[]): Json {
  return Object.fromEntries(
    mediaTypes.map((type) => [type, { schema: { type: 'string', format: 'binary' } }]),
  );
}

function headers(meanings: Readonly<Record<string, string>> | undefined): Json | undefined {
  return (
    meanings &&
    Object.fromEntries(
      Object.entries(meanings).map(([name, description]) => [
        name,
        { description, schema: { type: 'string' } },
      ]),
    )
  );
}

function success(route: Route, example: Example, schemas: Json): Json {
  const { response } = route;
  if (response === 'redirect')
    return { description: 'Done', headers: headers({ Location: 'Where to go on' }) };
  const done = { description: 'Done', headers: headers(route.responseHeaders) };
  if (response === 'none') return done;
  if (response === 'file') return { ...done, content: fileContent(mediaTypesOf(route)) };
  return { ...done, content: jsonContent(response, 'output', example.response, schemas) };
}

/** One response for each status. Routes with the same codes share it. */
function errorResponses(route: Route, components: Components): Json {
  const errors = errorsOf(route);
  const responses: Json = {};
  for (const status of new Set(errors.map((code) => ERRORS[code][0]))) {
    const codes = errors.filter((code) => ERRORS[code][0] === status);
    const name = codes.join('.');
    const description = codes.map((code) => `\`${code}\`: ${ERRORS[code][2]}`).join('\n\n');
    components.responses[name] ??= {
      ...errorResponse(description, codes, components),
      headers: headers(ERROR_HEADERS[status]),
    };
    responses[status] = { $ref: `#/components/responses/${name}` };
  }
  return responses;
}

function errorResponse(description: string, codes: readonly ErrorCode[], { schemas }: Components): Json {
  const schema = jsonSchema(problemDetails, 'output', schemas);
  const examples = Object.fromEntries(codes.map((code) => [code, { value: new ApiError(code).body }]));
  return { description, content: { 'application/problem+json': { schema, examples } } };
}
