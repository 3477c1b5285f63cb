import { ESLint, Linter } from 'eslint';
import { packagePath } from 'ibanwerk/files';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { layoutRules } from '../../scripts/import-rules.js';

const SERVER = '../../../../server/src';

function faults(file, code) {
  const path = file.startsWith('commands/') ? `apps/cli/src/${file}` : `apps/server/src/${file}`;
  const config = { ...layoutRules, files: ['**/*.ts'], languageOptions: { parser: tseslint.parser } };
  return new Linter()
    .verify(code, config, packagePath(path))
    .map(({ messageId, message }) => messageId ?? message);
}

// prettier-ignore
test.each([
  ['platform/jobs/a.ts', "import '../../features/auth/index.js'", 'upwards'],
  ['platform/jobs/a.ts', "import type { Service } from '../../bootstrap.js'", 'upwards'],
  ['settings/a.ts', "export * from '../platform/clock.js'", 'upwards'],
  ['contract/a.ts', "await import('../settings/load.js')", 'upwards'],
  ['standalone/a.ts', "import '../platform/masks.js'", 'upwards'],
  ['standalone/a.ts', "import '@nestjs/common'", 'upwards'],
  ['features/auth/a.ts', "import '../../../../cli/src/program.js'", 'upwards'],
  ['features/reports/import/a.ts', "import '../../deliveries/index.js'", 'forbiddenFeature'],
  ['features/deliveries/a.ts', "import '../reports/report.entity.js'", 'pastIndex'],
  ['doctor.ts', "import './features/operations/elma-checks.js'", 'pastIndex'],
  ['features/deliveries/a.ts', 'const sql = `UPDATE reports SET state = ${state}`', 'foreignTable'],
  ['features/deliveries/a.ts', 'tx.getRepository(ReportEntity).update({}, {})', 'foreignTable'],
  ['features/payments/a.ts', "copyRows(tx, 'conversion_records', [], [])", 'foreignTable'],
  ['features/auth/a.controller.ts', "const sql = 'SELECT 1'", 'sql'],
  ['features/auth/a.controller.ts', "const where = ['actor = ?', actor]", 'sql'],
  ['features/auth/a.controller.ts', 'tx.getRepository(UserEntity).find()', 'sql'],
  ['features/auth/a.controller.ts', "import { rows } from '../../platform/database/sql.js'", 'sqlInController'],
  ['features/auth/a.rules.ts', "import { Injectable } from '@nestjs/common'", 'impureRules'],
  ['features/auth/a.rules.ts', "import { UserEntity } from './user.entity.js'", 'impureRules'],
  ['features/auth/a.service.ts', "import { ApiError } from '../../platform/http/api-error.js'", 'apiError'],
  ['commands/a/run.ts', `await import('${SERVER}/platform/log/log.js')`, 'cliEntry'],
  ['commands/a/run.ts', "const sql = 'SELECT 1'", 'sql'],
  ['commands/a/command.ts', `import { serve } from '${SERVER}/index.js'`, 'slowCommand'],
  ['commands/a/command.ts', "import { run } from './run.js'", 'slowCommand'],
])('%s may not say: %s', (file, code, fault) => {
  expect(faults(file, code)).toEqual([fault]);
});

// prettier-ignore
test.each([
  ['features/deliveries/sending/a.ts', "import '../../reports/index.js'"],
  ['features/reports/import/a.ts', "const sql = 'UPDATE reports SET state = $1'"],
  ['features/retention/a.ts', "const sql = 'DELETE FROM report_data'"],
  ['features/deliveries/a.ts', 'tx.getRepository(ReportEntity).findOneBy({ id })'],
  ['features/auth/a.rules.ts', "import type { UserEntity } from './user.entity.js'"],
  ['features/auth/a.controller.ts', "import { ApiError } from '../../platform/http/api-error.js'"],
  ['commands/a/command.ts', `import type { Service } from '${SERVER}/index.js'; await import('./run.js')`],
])('%s may say: %s', (file, code) => {
  expect(faults(file, code)).toEqual([]);
});

test.each(['apps/server/src/bootstrap.ts', 'apps/cli/src/main.ts'])(
  '`npm run lint` applies the rules to %s',
  async (file) => {
    const { rules } = await new ESLint({ cwd: packagePath('.') }).calculateConfigForFile(file);
    expect(rules).toMatchObject({ 'layout/imports': [2], 'layout/tables': [2] });
  },
);
