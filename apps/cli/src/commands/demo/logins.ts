import { randomBytes } from 'node:crypto';
import { SYSTEM, Users, type Role, type Service } from '../../../../server/src/index.js';
import type { Row } from '../../terminal/columns.js';

const PURPOSES: readonly (readonly [Role, string])[] = [
  ['admin', 'may do everything'],
  ['reviewer', 'corrects, cancels and releases'],
  ['operator', 'uploads files and runs jobs'],
  ['auditor', 'only reads'],
];

/** One user for each role, named after it. Gives name, password and purpose of each. */
export function createLogins(service: Service): Promise<Row[]> {
  return Promise.all(
    PURPOSES.map(async ([role, purpose]) => {
      const password = randomBytes(9).toString('hex');
      await service.get(Users).create(SYSTEM, { username: role, roles: [role], password });
      return [role, password, purpose];
    }),
  );
}
