import { Controller } from '@nestjs/common';
import { LOGIN_SOURCE_NAMES, ROLE_NAMES } from '../../contract/index.js';
import { named } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import type { Column } from '../../platform/http/table-file.js';
import { Users, type UserRow } from './users.service.js';

const COLUMNS: Column<UserRow>[] = [
  ['Benutzername', 'User name', (user) => user.username],
  ['Name', 'Name', (user) => user.displayName],
  ['Rollen', 'Roles', (user) => named(ROLE_NAMES, user.roles)],
  ['Herkunft', 'Source', (user) => named(LOGIN_SOURCE_NAMES, user.source)],
  ['Gesperrt', 'Disabled', (user) => user.disabled],
  ['Angelegt', 'Created', (user) => user.createdAt],
  ['Letzte Anmeldung', 'Last login', (user) => user.lastLoginAt],
  [
    'Beschränkt auf Melder',
    'Limited to Melder',
    (user) => user.reporterIds && (user.reporterIds.join(', ') || '–'),
  ],
];

@Controller()
export class UsersController {
  constructor(
    private readonly users: Users,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listUsers')
  list({ query }: Call<'listUsers'>): Promise<Reply<'listUsers'>> {
    return this.users.list(query);
  }

  @Endpoint('exportUsers')
  export(call: Call<'exportUsers'>): Promise<Reply<'exportUsers'>> {
    return this.disclosures.list(call, 'users', COLUMNS, (query) => this.users.list(query));
  }

  @Endpoint('createUser')
  create({ caller, body }: Call<'createUser'>): Promise<UserRow> {
    return this.users.create(caller.username, body);
  }

  @Endpoint('changeUser')
  change({ caller, params, body }: Call<'changeUser'>): Promise<UserRow> {
    return this.users.change(caller.username, params.id, body);
  }
}
