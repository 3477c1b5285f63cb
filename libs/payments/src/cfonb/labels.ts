/** The `details` of a CFONB 160 payment that a migration goes by. */
export const Label = {
  operation: 'Operation code',
  /** The file gives only the last digit of the year. */
  shortDate: 'Date (DDMMY)',
  domiciliation: 'Domiciliation',
  declaration: 'Balance of payments',
} as const;
