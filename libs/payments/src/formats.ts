import { DTAUS, DTI } from './dtaus/disk.js';
import { DTAUS_TAPE } from './dtaus/tape.js';
import { ZSSTAMM } from './dtaus/zsstamm.js';
import { DTAZV } from './dtazv/dtazv.js';
import { EUROPEAN_FORMATS } from './european-formats.js';
import { F13Z } from './f13z/f13z.js';
import type { Format } from './format.js';
import { HBV_MESSAGES } from './dtazv/hbv/messages.js';
import { HBV_RECALLS } from './dtazv/hbv/recalls.js';
import { SUPA_FORMATS } from './supa/reader.js';

/** Every format that is read. The first that recognises a file gets it. */
export const FORMATS: readonly Format[] = [
  DTAUS,
  DTI,
  DTAUS_TAPE,
  ZSSTAMM,
  DTAZV,
  HBV_RECALLS,
  ...HBV_MESSAGES,
  ...EUROPEAN_FORMATS,
  F13Z,
  ...SUPA_FORMATS,
];
