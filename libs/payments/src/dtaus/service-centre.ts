/** The banks' guidelines for service centres (Service-Rechenzentren), January 2002: II and Anlage 4 a. */
import { UsageError } from 'ibanwerk/files';
import type { PaymentFile, ReadOptions } from '../format.js';
import type { Batch } from '../model.js';
import { isUnused } from '../records/fields.js';
import type { HeaderFields } from './header.js';
import type { PaymentFields } from './layouts.js';

const PROFILE = 'service-centre';

/** What a format declares to offer these rules. */
export const SERVICE_CENTRE = {
  profiles: { [PROFILE]: 'the rules for DTAUS files that a service centre hands in' },
  companion: /^zsstamm$/,
} as const;

/** A6 holds the service centre's name, then the customer's. */
const CENTRE_NAME_LENGTH = 10;

export class ServiceCentreRules {
  /** Only references of five digits are kept, which bounds the set. */
  private readonly references = new Set<string>();
  private lastBlz = '';

  private constructor(private readonly members: ReadonlySet<string> | undefined) {}

  /** The rules, if the profile or a ZSSTAMM file asks for them. */
  static async of({ profile, companion }: ReadOptions): Promise<ServiceCentreRules | undefined> {
    if (profile !== PROFILE && !companion) return undefined;
    return new ServiceCentreRules(companion && (await membersOf(companion)));
  }

  checkHeader(a: HeaderFields, batch: Batch): void {
    const { sender, sendersMark, sendingBlz, receivingBlz, executionDate } = a.values;
    a.oneOf('kind', "the type of a service centre's file", ['GK', 'LK']);
    if (!isUnused(sendingBlz))
      a.error('sendingBlz', 'bad-value', 'a service centre must leave this field zero');
    if (executionDate !== '')
      a.error('executionDate', 'bad-value', 'a service centre must leave the execution date blank');
    const centre = sender.slice(0, CENTRE_NAME_LENGTH).trim();
    const customer = sender.slice(CENTRE_NAME_LENGTH).trim();
    if (centre === '' || customer === '')
      a.error(
        'sender',
        'missing',
        'the field must name the service centre (10 places) and then the customer',
      );
    if (receivingBlz < this.lastBlz)
      a.warning('receivingBlz', 'not-sorted', 'the logical files are not sorted by BLZ');
    this.lastBlz = receivingBlz;
    this.checkReference(a);
    if (batch.owner) batch.owner.name = customer;
    batch.details['Service centre'] = centre;
    if (sendersMark) batch.details["Service centre's mark"] = sendersMark;
  }

  checkPayment(c: PaymentFields): void {
    const { ownerBlz } = c.values;
    if (this.members?.has(ownerBlz) === false)
      c.error(
        'ownerBlz',
        'not-a-member',
        `the bank ${ownerBlz} is not among those that the ZSSTAMM file lists`,
      );
  }

  private checkReference(a: HeaderFields): void {
    const { reference } = a.values;
    if (!/^0{5}\d{5}$/.test(reference) || isUnused(reference))
      a.error(
        'reference',
        'bad-value',
        `the reference must be a serial number of up to five digits, not "${reference}"`,
      );
    else if (this.references.has(reference))
      a.error(
        'reference',
        'duplicate-reference',
        `an earlier logical file has the reference ${reference} too`,
      );
    else this.references.add(reference);
  }
}

async function membersOf(zsstamm: PaymentFile): Promise<Set<string>> {
  const members = new Set<string>();
  for await (const items of zsstamm.read()) {
    for (const item of items) {
      if (item.type === 'account') members.add(item.party.account.bankCode ?? '');
      if (item.type === 'problem' && item.problem.severity === 'error')
        throw new UsageError(
          `${zsstamm.name} has errors and cannot be used for a check: ${item.problem.message}.`,
        );
    }
  }
  return members;
}
