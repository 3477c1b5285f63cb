/** HBV-IMPAY 1.5, section 3.2. */
export const HBV_ERRORS = {
  FO0101: 'the file format is invalid',
  FI0101: 'the file was submitted twice',
  FI0102: 'the amounts do not add up to the control sum',
  FI0103: 'a record T is malformed',
  BE0101: 'the account holder has not authorised the submitter',
  BL0101: 'there is an error at bulk level',
  LW0101: 'no route can be found',
  TX0101: "the order's account is not the account to be debited",
  TX0102: 'the type of payment is not allowed',
  TX0103: 'the rule for charges is not allowed',
  TX0104: 'the payment method of the order is not allowed',
  TX0105: 'the currency is not allowed',
  TX0106: "the details of the payee's bank are wrong",
  TX0107: "the payee's details or account are missing",
  TX0201: 'too many transactions are faulty',
  RR0101: 'a recall could not be converted',
  RR0102: 'the file of recalls was submitted twice',
  RR0103: 'mandatory fields are incomplete',
  RR0104: 'the file of recalls cannot be read',
  RR0201: 'the recall matches no order',
  RR0202: 'this order has been recalled too often',
  RR0203: 'no further recalls can be carried out',
  RR0204: 'the correspondent takes no automated recalls',
  RR0205: 'the recall matches more than one order',
  RR0206: 'too many recalls are faulty',
  RR0207: 'no route can be found for the recall',
} as const;

export type HbvError = keyof typeof HBV_ERRORS;

export const isHbvError = (code: string): code is HbvError => Object.hasOwn(HBV_ERRORS, code);
