import { Injectable } from '@nestjs/common';
import { Converter, builtInDirectory } from 'ibanwerk/accounts';
import { Clock } from '../clock.js';

/** What reports are checked against. */
@Injectable()
export class BankDirectory {
  constructor(private readonly clock: Clock) {}

  /** The converter that is valid today. Without a Bundesbank file it proposes IBANs, but judges none. */
  converter(): Promise<Converter> {
    return Promise.resolve(new Converter(builtInDirectory(this.clock.now())));
  }
}
