import { Injectable } from '@nestjs/common';
import type { Converter } from 'ibanwerk/accounts';
import type { Tx } from '../../platform/database/sql.js';
import { Editions } from '../directory/index.js';

/** What reports are checked against. */
@Injectable()
export class BankDirectory {
  constructor(private readonly editions: Editions) {}

  /** The converter that is valid today. Without a Bundesbank file it proposes IBANs, but judges none. */
  async converter(tx?: Tx): Promise<Converter> {
    return (await this.editions.inUse(tx)).converter;
  }
}
