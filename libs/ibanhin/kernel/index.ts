// Reads well-formed records and writes their answers, in WebAssembly: JavaScript has no SIMD, and checks each
// access to a byte. It decides nothing. src/forms/fast-path.ts is its host, and a property test holds it to the plain readers.
export { answerCsv } from './csv';
export { answerFixed } from './fixed';
export { ANSWER, INPUT, LONGEST_RECORD, OUTPUT, SLICE, ZEROS_AFTER, written } from './host';
