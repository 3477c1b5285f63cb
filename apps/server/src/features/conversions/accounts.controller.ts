import { Controller } from '@nestjs/common';
import { isValidIban, normalizeIban, type Converter, type Explanation } from 'ibanwerk/accounts';
import { Endpoint, type Call, type Reply } from '../../platform/http/endpoint.js';
import { Editions } from '../directory/index.js';
import { explainCode } from './codes.js';

/** A sound foreign IBAN gets code 50 for want of a better one, and keeps its IBAN. */
function explainIban(converter: Converter, typed: string): Explanation {
  const iban = normalizeIban(typed);
  const explained = converter.explainIban(iban);
  return isValidIban(iban) && !iban.startsWith('DE') ? { ...explained, iban } : explained;
}

@Controller()
export class AccountsController {
  constructor(private readonly editions: Editions) {}

  @Endpoint('checkAccount')
  async check({ body }: Call<'checkAccount'>): Promise<Reply<'checkAccount'>> {
    const { converter, basis } = await this.editions.inUse();
    const result =
      'iban' in body ? explainIban(converter, body.iban) : converter.explain(body.blz, body.account);
    return { ...result, ...explainCode(result.code), steps: [...result.steps], basis };
  }
}
