import { z } from 'zod';
import { path } from '../values.js';

export const journal = z
  .strictObject({
    folder: path
      .optional()
      .meta({ examples: ['/mnt/other-disk/ibanwerk-journal'] })
      .describe('Best on another disk than the database. Default: journal/, beside inbox/ and outbox/.'),
  })
  .prefault({})
  .describe('The copies of all requests and downloads, from which a restored database catches up.');
