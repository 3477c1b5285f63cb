// The ESLint rules that keep the layout of the server and the command line. docs/architecture.md explains them.
import { readFileSync, readdirSync } from 'node:fs';
import { posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SERVER = 'apps/server/src/';
const CLI = 'apps/cli/src/';

/** The other layers that each layer may import. `root` stands for the files directly in apps/server/src. */
const LAYER_IMPORTS = {
  root: ['features', 'platform', 'settings', 'contract', 'standalone'],
  features: ['platform', 'settings', 'contract', 'standalone'],
  platform: ['settings', 'contract'],
  settings: ['contract'],
  contract: [],
  standalone: [],
};

/** The other features that each feature may import. A feature that is not listed imports none. */
export const FEATURE_IMPORTS = {
  conversions: ['directory'],
  deliveries: ['reports'],
  evidence: ['deliveries', 'reports'],
  'new-ibans': ['conversions', 'directory', 'reports'],
  overview: [
    'auth',
    'cases',
    'conversions',
    'deliveries',
    'directory',
    'operations',
    'payments',
    'reports',
    'retention',
  ],
  payments: ['conversions', 'directory'],
  reports: ['cases', 'directory'],
  retention: ['reports'],
};

/** The files through which the command line enters the server. The slow ones load Nest or zod. */
const SLOW_ENTRIES = ['index.ts', 'settings/index.ts'];
const QUICK_ENTRIES = ['standalone/convert-any-file.ts', 'standalone/inspect-file.ts', 'contract/states.ts'];

const DATABASE =
  /^(@nestjs\/|typeorm|pg$|pg-)|\/platform\/database\/|\.(entity|repository|queries|service|worker)\.ts$/;
const SQL = /\b(SELECT|INSERT INTO|UPDATE \w+|DELETE FROM|JOIN|WHERE)\b| (=|IN|BETWEEN) [?(]/;
const SQL_WRITE = /\b(?:INSERT INTO|UPDATE|DELETE FROM|TRUNCATE|COPY)\s+(\w+)/g;
const READING_METHOD = /^(find|exists|count)/;

const inServer = (path) => (path.startsWith(SERVER) ? path.slice(SERVER.length) : undefined);
const layerOf = (file) => (file.includes('/') ? file.split('/')[0] : 'root');
const featureOf = (file) => /^features\/([^/]+)\//.exec(file)?.[1];
/** A feature, or a folder of the platform. */
const ownerOf = (file) => file.split('/').slice(0, 2).join('/');

/** A table belongs to the folder that holds its entity. The keys are the names of tables and of entity classes. */
const OWNERS = new Map(
  readdirSync(ROOT + SERVER, { recursive: true })
    .filter((file) => file.endsWith('.entity.ts'))
    .flatMap((file) =>
      [...readFileSync(ROOT + SERVER + file, 'utf8').matchAll(/@Entity\('(\w+)'\)\s+export class (\w+)/g)]
        .flatMap(([, table, entity]) => [table, entity])
        .map((name) => [name, ownerOf(file.replaceAll(sep, '/'))]),
    ),
);

/** `to` is a path from the repository's root, or a package. `loads` is false for types and for `import()`. */
function serverImportFault(file, to, loads) {
  if (file.endsWith('.rules.ts') && loads && DATABASE.test(to)) return 'impureRules';
  if (file.endsWith('.controller.ts') && /\/database\/(sql|copy|entities)\.ts$|^typeorm/.test(to) && loads)
    return 'sqlInController';
  const target = inServer(to);
  const layer = layerOf(file);
  if (target === undefined)
    return to.startsWith('apps/') || (layer === 'standalone' && DATABASE.test(to)) ? 'upwards' : undefined;
  if (layerOf(target) !== layer && !LAYER_IMPORTS[layer]?.includes(layerOf(target))) return 'upwards';

  const [own, other] = [featureOf(file), featureOf(target)];
  if (other && other !== own) {
    if (own && !FEATURE_IMPORTS[own]?.includes(other)) return 'forbiddenFeature';
    if (target !== `features/${other}/index.ts`) return 'pastIndex';
  }
  const speaksHttp = /^platform\/http\/|\.(controller|guard)\.ts$/.test(file);
  return target === 'platform/http/api-error.ts' && !speaksHttp ? 'apiError' : undefined;
}

function cliImportFault(path, to, loads) {
  const target = inServer(to);
  if (target !== undefined && ![...SLOW_ENTRIES, ...QUICK_ENTRIES].includes(target)) return 'cliEntry';
  const isSlow = SLOW_ENTRIES.includes(target) || to.endsWith('/run.ts');
  return path.endsWith('/command.ts') && loads && isSlow ? 'slowCommand' : undefined;
}

const pathOf = (context) => relative(ROOT, context.filename).replaceAll(sep, '/');

const onlyTypes = (node) =>
  [node.importKind, node.exportKind].includes('type') ||
  (node.specifiers?.length > 0 &&
    node.specifiers.every((one) => (one.importKind ?? one.exportKind) === 'type'));

const imports = {
  meta: {
    messages: {
      upwards:
        'Imports run downwards: root files, features, platform, settings, contract. standalone imports libraries only.',
      forbiddenFeature:
        'This feature may not import that one. See FEATURE_IMPORTS in scripts/import-rules.js.',
      pastIndex: 'Enter a feature through its index.ts.',
      impureRules: 'A *.rules.ts file is plain TypeScript: no Nest and no database, except as types.',
      sqlInController: 'A controller runs no SQL. Call a service or a *.queries.ts file.',
      apiError:
        'Only controllers and platform/http know ApiError. Return a Refusal, or throw a RefusalError.',
      cliEntry: `The command line enters the server only through ${[...SLOW_ENTRIES, ...QUICK_ENTRIES].join(', ')}.`,
      slowCommand: 'A command.ts is loaded for --help. Import this as a type, or by import().',
    },
  },
  create(context) {
    const path = pathOf(context);
    const check = (node) => {
      const name = node.source?.value;
      if (typeof name !== 'string') return;
      const to = name.startsWith('.') ? posix.join(posix.dirname(path), name).replace(/\.js$/, '.ts') : name;
      const loads = node.type !== 'ImportExpression' && !onlyTypes(node);
      const messageId = path.startsWith(CLI)
        ? cliImportFault(path, to, loads)
        : serverImportFault(inServer(path), to, loads);
      if (messageId) context.report({ node, messageId });
    };
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check };
  },
};

const tables = {
  meta: {
    messages: {
      sql: 'No SQL in a controller or in the command line. Call a service or a *.queries.ts file.',
      foreignTable: 'Only {{owner}} writes {{name}}.',
    },
  },
  create(context) {
    const path = pathOf(context);
    const file = inServer(path);
    const mayHoldSql = file !== undefined && !file.endsWith('.controller.ts');
    const checkWrite = (node, name) => {
      const owner = OWNERS.get(name);
      // Retention erases personal data wherever it is.
      if (owner && ![owner, 'features/retention'].includes(ownerOf(file ?? '')))
        context.report({ node, messageId: 'foreignTable', data: { owner, name } });
    };
    const checkText = (node, text) => {
      if (!mayHoldSql && SQL.test(text)) context.report({ node, messageId: 'sql' });
      else for (const [, table] of text.matchAll(SQL_WRITE)) checkWrite(node, table);
    };
    return {
      Literal: (node) => typeof node.value === 'string' && checkText(node, node.value),
      TemplateElement: (node) => checkText(node, node.value.raw),
      'CallExpression[callee.name=/^copy(Rows|In)$/]': (node) => checkWrite(node, node.arguments[1]?.value),
      'CallExpression[callee.property.name="getRepository"]'(node) {
        if (!mayHoldSql) context.report({ node, messageId: 'sql' });
        else if (!READING_METHOD.test(node.parent.property?.name ?? ''))
          checkWrite(node, node.arguments[0]?.name);
      },
    };
  },
};

export const layoutRules = {
  plugins: { layout: { rules: { imports, tables } } },
  rules: { 'layout/imports': 'error', 'layout/tables': 'error' },
};
