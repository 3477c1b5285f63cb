import type { Expectation } from './payments-german.js';

/** ISO 20022 and CFONB, by the `file` of expected.csv. */
export const EUROPEAN_FILES: Record<string, Expectation> = {};
