import type { Format } from './format.js';

/** The formats from outside Germany: ISO 20022 and CFONB. */
export const EUROPEAN_FORMATS: readonly Format[] = [];
