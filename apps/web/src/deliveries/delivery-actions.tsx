import type { ReactElement } from 'react';
import { call } from '../api/client.js';
import type { DeliveryDetail } from '../api/contract.js';
import { texts } from '../i18n/texts.js';
import { CancelDialog, verbs, type Target } from '../review/settle-dialogs.js';
import { useMay } from '../session/session.js';
import { DialogButton, FormDialog, ReasonField } from '../ui/dialog.js';
import { textOf } from '../ui/fields.js';
import { ReleaseDialog, releaseVerbs } from './release-dialog.js';

const t = texts({
  withdraw: ['Zurückziehen', 'Withdraw'],
  withdrawTitle: (id: string) => [`Lieferung ${id} zurückziehen?`, `Withdraw delivery ${id}?`],
  withdrawMeans: [
    'Diese Lieferung wird nie gesendet. Alle ihre Meldungen kommen in die Prüfliste und lassen sich dort korrigieren, erneut senden oder verwerfen.',
    'This delivery will never be sent. All its reports go to the review queue, where they can be corrected, resent or dismissed.',
  ],
  withdrawn: (id: string) => [`Lieferung ${id} ist zurückgezogen.`, `Delivery ${id} is withdrawn.`],

  resendTitle: (id: string) => [`Lieferung ${id} erneut senden?`, `Resend delivery ${id}?`],
  resendMeans: [
    'Alle unbeantworteten Meldungen gehen noch einmal an das BZSt, jede mit ihrer bisherigen MeldUUID. Senden Sie erst, wenn die Ursache behoben ist oder das BZSt bestätigt hat, dass die Datei fehlt.',
    'All unanswered reports go to the BZSt again, each with the same MeldUUID. Do this only once the cause is fixed, or the BZSt has confirmed that the file is missing.',
  ],
  resent: ['Die Meldungen werden erneut gesendet.', 'The reports will be sent again.'],
  cancelAll: ['Angenommene stornieren', 'Cancel the accepted reports'],
});

interface Props {
  readonly delivery: DeliveryDetail;
}

export function DeliveryActions({ delivery }: Props): ReactElement {
  const may = useMay();
  const target = cancellable(delivery);
  const allows = (action: DeliveryDetail['actions'][number]): boolean =>
    delivery.actions.includes(action) && may(`${action}Delivery`);
  const release = (['release', 'countersign'] as const).find(allows);
  const button = (label: string, dialog: ReactElement, className?: string): ReactElement => (
    <DialogButton className={className} dialog={dialog}>
      {label}
    </DialogButton>
  );
  return (
    <>
      {target.count > 0 && may('cancelReports') && button(t.cancelAll, <CancelDialog target={target} />)}
      {allows('withdraw') && button(t.withdraw, <WithdrawDialog delivery={delivery} />)}
      {allows('resend') && button(verbs.resend, <ResendDialog delivery={delivery} />, 'primary')}
      {release &&
        button(releaseVerbs[release], <ReleaseDialog delivery={delivery} action={release} />, 'primary')}
    </>
  );
}

/** The codes 00 and 15 accept a report. Those from 20 on answer a Storno, which cannot be cancelled (handbook, table 13). */
function cancellable({ id, states, returnCodes }: DeliveryDetail): Target {
  const count = (code: string): number => returnCodes.find((one) => one.code === code)?.count ?? 0;
  const accepted = states.find(({ state }) => state === 'accepted')?.count ?? 0;
  const returnCode = count('15') > 0 ? undefined : '00';
  return {
    selection: { deliveryId: id, state: 'accepted', returnCode },
    count: accepted - count('20') - count('22') - count('25'),
  };
}

function WithdrawDialog({ delivery: { id } }: Props): ReactElement {
  const withdraw = (form: FormData): Promise<string> =>
    call('withdrawDelivery', { params: { id }, body: { reason: textOf(form, 'reason') } }).then(() =>
      t.withdrawn(id),
    );
  return (
    <FormDialog title={t.withdrawTitle(id)} verb={t.withdraw} danger action={withdraw}>
      <p>{t.withdrawMeans}</p>
      <ReasonField />
    </FormDialog>
  );
}

function ResendDialog({ delivery: { id } }: Props): ReactElement {
  const resend = (): Promise<string> => call('resendDelivery', { params: { id } }).then(() => t.resent);
  return (
    <FormDialog title={t.resendTitle(id)} verb={verbs.resend} action={resend}>
      <p>{t.resendMeans}</p>
    </FormDialog>
  );
}
