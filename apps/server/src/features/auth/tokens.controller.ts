import { Controller } from '@nestjs/common';
import { ROLE_NAMES, TOKEN_STATE_NAMES } from '../../contract/index.js';
import { named } from '../../platform/http/columns.js';
import { Disclosures } from '../../platform/http/disclosures.js';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import type { Column } from '../../platform/http/table-file.js';
import { Tokens, type TokenRow } from './tokens.service.js';

const COLUMNS: Column<TokenRow>[] = [
  ['Nr.', 'No.', (token) => token.id],
  ['Name', 'Name', (token) => token.name],
  ['Inhaber', 'Owner', (token) => token.owner],
  ['Rollen', 'Roles', (token) => named(ROLE_NAMES, token.roles)],
  ['Status', 'State', (token) => named(TOKEN_STATE_NAMES, token.state)],
  ['Angelegt', 'Created', (token) => token.createdAt],
  ['Gültig bis', 'Expires', (token) => token.expiresAt],
  ['Zuletzt benutzt', 'Last used', (token) => token.lastUsedAt],
  [
    'Beschränkt auf Melder',
    'Limited to Melder',
    (token) => token.reporterIds && (token.reporterIds.join(', ') || '–'),
  ],
];

@Controller()
export class TokensController {
  constructor(
    private readonly tokens: Tokens,
    private readonly disclosures: Disclosures,
  ) {}

  @Endpoint('listTokens')
  list({ caller, query }: Call<'listTokens'>): Promise<Reply<'listTokens'>> {
    return this.tokens.list(caller, query);
  }

  @Endpoint('exportTokens')
  export(call: Call<'exportTokens'>): Promise<Reply<'exportTokens'>> {
    return this.disclosures.list(call, 'tokens', COLUMNS, (query) => this.tokens.list(call.caller, query));
  }

  @Endpoint('createToken')
  create({ caller, body }: Call<'createToken'>): Promise<Reply<'createToken'>> {
    return this.tokens.create(caller, body);
  }

  @Endpoint('revokeToken')
  revoke({ caller, params }: Call<'revokeToken'>): Promise<void> {
    return this.tokens.revoke(caller, params.id);
  }
}
