// Holds the OpenAPI document against real answers. Besides, `Client.call` holds every answer of every test against
// the statuses and media types of its route.
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../apps/server/src/contract/examples.js';
import { ERRORS } from '../../apps/server/src/contract/index.js';
import { startApi } from '../harness/api.js';
import { TestClock } from '../harness/service.js';
import { BANK } from './reporting.fixture.js';

async function documented() {
  const api = await startApi(
    {
      elma: { accountId: '1234567890', environment: 'TEST' },
      reporters: [{ ...BANK, id: 'musterbank' }],
      jobs: { schedules: { 'send-reports': 'off', 'fetch-answers': 'off' } },
    },
    { clock: new TestClock('2026-03-09T08:00:00Z') },
  );
  const anna = await api.as('anna', 'admin');
  const document = await anna.ok('getOpenApi');
  const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })),
  );
  const responseOf = ({ responses }, status) =>
    document.components.responses[responses[status]?.$ref?.split('/').at(-1)] ?? responses[status];
  return { ...api, anna, document, operations, responseOf };
}

const withoutChance = (value) =>
  JSON.parse(
    JSON.stringify(value)
      .replace(/[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g, 'uuid')
      .replace(/-[\da-f]{16}"/g, '-seal"'),
  );

test('the calls of the examples get the answers of the examples', async () => {
  const { anna, operations, responseOf } = await documented();
  for (const name of Object.keys(EXAMPLES)) {
    const operation = operations.find(({ operationId }) => operationId === name);
    const given = (place) =>
      Object.fromEntries(
        operation.parameters.filter((each) => each.in === place).map((each) => [each.name, each.example]),
      );
    const body = operation.requestBody?.content['application/json'].example;
    const call = () =>
      anna.call(name, { params: given('path'), query: given('query'), headers: given('header'), body });
    const answer = await call();
    const { content, headers = {} } = responseOf(operation, answer.status);
    expect.soft(withoutChance(answer.body), name).toEqual(withoutChance(content['application/json'].example));
    if (name !== 'submitReports') continue;
    expect(Object.keys(headers)).toEqual(['Idempotent-Replayed']);
    expect((await call()).headers.get('Idempotent-Replayed')).toBe('true');
  }
});

test('every route declares the errors and media types that it answers with', async () => {
  const { anna, stranger, as, document, operations, responseOf } = await documented();
  const token = await anna.withToken('admin');
  const nobody = await as('nobody');
  const seen = new Set();
  for (const operation of operations) {
    const { method, operationId, requestBody, parameters } = operation;
    const path = (operation.servers ? '' : '/api/v1') + operation.path.replace(/\{\w+\}/g, '999');
    const queries = parameters
      .find(({ name }) => name === 'format')
      ?.schema.enum?.map((format) => `?format=${format}`);
    const [type] = Object.keys(requestBody?.content ?? {});
    const attempts = [
      [stranger],
      [nobody],
      [token, '', { 'sec-fetch-site': 'cross-site' }],
      [token, '?misspelt=1'],
      ...(queries ?? ['']).map((query) => [token, query, type && { 'content-type': type }]),
    ];
    for (const [client, query = '', headers] of attempts) {
      const answer = await client.fetch(path + query, {
        method: method.toUpperCase(),
        headers,
        body: type && '{}',
      });
      const mediaType = answer.headers.get('content-type')?.split(';')[0];
      const response = responseOf(operation, answer.status);
      const label = `${operationId} ${answer.status} ${mediaType} ${answer.body.code}`;
      expect(response, label).toBeDefined();
      if (mediaType) expect(Object.keys(response.content), label).toContain(mediaType);
      for (const header of answer.status < 400 ? [] : Object.keys(response.headers ?? {}))
        expect(answer.headers.has(header), label).toBe(true);
      if (answer.status >= 400) {
        const example = response.content[mediaType].examples[answer.body.code]?.value ?? {
          code: 'undeclared',
        };
        // The advice is particular to each refusal.
        expect({ ...answer.body, advice: null }, label).toMatchObject({ ...example, advice: null });
      }
      seen.add(answer.status).add(mediaType);
    }
  }
  expect([...seen]).toEqual(
    expect.arrayContaining([200, 400, 401, 403, 404, 415, 'text/csv', 'text/html', 'text/plain']),
  );

  const declared = Object.values(document.components.responses).flatMap(({ content }) =>
    Object.keys(content['application/problem+json'].examples),
  );
  expect([...new Set(declared)].sort()).toEqual(Object.keys(ERRORS).sort());
});
