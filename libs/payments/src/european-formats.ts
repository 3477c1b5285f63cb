import { CFONB_120 } from './cfonb/cfonb120.js';
import { CFONB_160 } from './cfonb/cfonb160.js';
import { CFONB_320 } from './cfonb/cfonb320.js';
import type { Format } from './format.js';
import { PAIN_001, PAIN_008 } from './iso20022/orders.js';
import { CAMT_FORMATS } from './iso20022/statements.js';
import { PAIN_002 } from './iso20022/statuses.js';

/** The formats from outside Germany: ISO 20022 and CFONB. */
export const EUROPEAN_FORMATS: readonly Format[] = [
  PAIN_001,
  PAIN_008,
  PAIN_002,
  ...CAMT_FORMATS,
  CFONB_160,
  CFONB_320,
  CFONB_120,
];
