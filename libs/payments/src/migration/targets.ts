import { DtausWriter } from '../dtaus/writer.js';
import { ORDER_FORMS } from '../iso20022/order-elements.js';
import { SepaWriter } from '../iso20022/writer.js';
import { accountLabel, type Payment } from '../model.js';
import { SupaWriter } from '../supa/writer.js';
import type { Changes } from './changes.js';
import type { Context } from './context.js';
import type { MigrationFiles } from './files.js';
import type { MigrationTarget } from './types.js';

export interface Target {
  /** Throws an UnfitError, and is then as it was. */
  add(payment: Payment, changes: Changes): void;
  /** Called between chunks, and with `true` after the last. */
  flush(atEnd: boolean): Promise<void> | void;
}

/** A message each for transfers, CORE debits and B2B debits, and the next when one is full. */
function sepa(files: MigrationFiles, { messageId, now }: Context): Target {
  type Message = { writer: SepaWriter; ending: string };
  const open = new Map<string, Message>();
  const full: Message[] = [];
  let made = 0;
  const write = (payment: Payment): SepaWriter => {
    const kind = payment.kind === 'debit' ? 'debit' : 'transfer';
    const key = payment.mandate?.scheme ?? kind;
    const current = open.get(key);
    if (current?.writer.hasRoomFor(payment)) {
      current.writer.add(payment);
      return current.writer;
    }
    const writer = new SepaWriter(
      { kind, messageId: `${messageId}-${made + 1}`, createdAt: now },
      current?.writer,
    );
    writer.add(payment);
    if (current) full.push(current);
    open.set(key, { writer, ending: `${++made}.${ORDER_FORMS[kind].version}.xml` });
    return writer;
  };
  return {
    add(payment, changes) {
      const writer = write(payment);
      if (payment.batchReference)
        changes.change(
          'batch reference',
          payment.batchReference,
          writer.groupIdOf(payment) ?? '',
          'another group has this ID, and a bank would treat the two as duplicates',
        );
    },
    async flush(atEnd) {
      for (const { writer, ending } of [...full.splice(0), ...(atEnd ? open.values() : [])]) {
        const sink = await files.create(ending, 'payments');
        for (const chunk of writer.chunks()) await sink.write(chunk);
      }
    },
  };
}

function supa(files: MigrationFiles): Target {
  const file = files.later('migrated.supa', 'payments');
  const writer = SupaWriter.withLaterColumns();
  return {
    add(payment) {
      const row = writer.add(payment);
      if (file.isEmpty) file.append(writer.header());
      file.append(row);
    },
    flush: () => undefined,
  };
}

/** A new logical file starts wherever something of record A changes. */
function dtaus(files: MigrationFiles, { today }: Context): Target {
  const file = files.later('migrated.dta', 'payments');
  let open: { key: string; writer: DtausWriter } | undefined;
  return {
    add(payment) {
      const { kind, owner, date, batchReference } = payment;
      const key = [kind, owner.name, accountLabel(owner.account), date, batchReference].join('\n');
      if (open?.key === key && open.writer.hasRoomFor(payment)) return file.append(open.writer.add(payment));
      const writer = new DtausWriter({
        kind: kind === 'debit' ? 'debits' : 'transfers',
        owner,
        // DTAUS allows no execution before the creation.
        createdOn: date && date < today ? date : today,
        executionDate: date,
        reference: batchReference,
      });
      const start = Buffer.concat([writer.header(), writer.add(payment)]);
      if (open) file.append(open.writer.trailer());
      file.append(start);
      open = { key, writer };
    },
    flush(atEnd) {
      if (atEnd && open) file.append(open.writer.trailer());
    },
  };
}

export const TARGETS: Record<MigrationTarget, (files: MigrationFiles, context: Context) => Target> = {
  sepa,
  supa,
  dtaus,
};
