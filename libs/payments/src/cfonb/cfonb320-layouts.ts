/** CFONB, "Remises informatisées d'ordres de paiement international au format 320 caractères", version 3, 3.4. */
import { alpha, numeric } from 'ibanwerk/files';
import { RecordLayout } from '../records/layout.js';

export const LENGTH = 320;
export const LINE_WIDTH = 35;

const EVERY_RECORD = { operation: ['2', alpha(3, 4)], sequence: ['3', numeric(5, 10)] } as const;

export const ANY_RECORD = new RecordLayout(LENGTH, EVERY_RECORD);

export const HEADER = new RecordLayout(LENGTH, {
  createdOn: ['4', numeric(11, 18)],
  name: ['5', alpha(19, 53)],
  address: ['6', alpha(54, 158)],
  siret: ['7', alpha(159, 172)],
  reference: ['8', alpha(173, 188)],
  bic: ['9', alpha(189, 199)],
  accountType: ['10', numeric(200)],
  account: ['11', alpha(201, 234)],
  accountCurrency: ['12', alpha(235, 237)],
  contract: ['13', alpha(238, 253)],
  feeAccountType: ['14', alpha(254)],
  feeAccount: ['15', alpha(255, 288)],
  service: ['17-1', alpha(292, 295)],
  priority: ['17-2', alpha(296)],
  dateQualifier: ['17-3', alpha(297, 299)],
  debitType: ['18', alpha(308)],
  type: ['19', alpha(309)],
  date: ['20', numeric(310, 317)],
  currency: ['21', alpha(318, 320)],
});

export const DETAIL = new RecordLayout(LENGTH, {
  accountType: ['4', alpha(11)],
  account: ['5', alpha(12, 45)],
  name: ['6', alpha(46, 80)],
  address: ['7', alpha(81, 185)],
  siren: ['8-1', alpha(186, 194)],
  country: ['9', alpha(203, 204)],
  reference: ['10', alpha(205, 220)],
  amountQualifier: ['11', alpha(221)],
  amount: ['13', numeric(226, 239)],
  decimals: ['14', numeric(240)],
  economicReason: ['16', alpha(242, 244)],
  settlement: ['18', alpha(247)],
  charges: ['19', numeric(248, 249)],
  feeAccountType: ['20', alpha(250)],
  feeAccount: ['21', alpha(251, 284)],
  dateQualifier: ['24-1', alpha(307, 309)],
  date: ['24-2', numeric(310, 317)],
  currency: ['25', alpha(318, 320)],
});

/** Records 05 (the payee's bank) and 06 (an intermediary). */
export const BANK = new RecordLayout(LENGTH, {
  name: ['4', alpha(11, 45)],
  bic: ['6', alpha(151, 161)],
  country: ['7', alpha(162, 163)],
});

export const SUPPLEMENT = new RecordLayout(LENGTH, {
  purpose: ['4', alpha(11, 150)],
  currencyBought: ['5', alpha(151)],
  exchangeContract: ['6', alpha(152, 167)],
  boughtOn: ['7', numeric(168, 175)],
  rate: ['8', numeric(176, 187)],
  instructions: ['9', alpha(188, 292)],
});

export const TOTAL = new RecordLayout(LENGTH, {
  createdOn: ['4', numeric(11, 18)],
  siret: ['6', numeric(159, 172)],
  reference: ['7', alpha(173, 188)],
  accountType: ['9', numeric(200)],
  account: ['10', alpha(201, 234)],
  accountCurrency: ['11', alpha(235, 237)],
  contract: ['12', alpha(238, 253)],
  total: ['13', numeric(254, 271)],
});
