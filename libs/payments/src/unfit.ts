/** A writer cannot put this into its format as it is. Nothing of it was written, and the writer can go on. */
export class UnfitError extends RangeError {
  override readonly name: string = 'UnfitError';

  constructor(
    /** The format's field or column. */
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}
