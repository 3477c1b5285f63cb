/** A fault in the user's input that the page itself has found. Its message is in the user's language. */
export class FormError extends Error {}
