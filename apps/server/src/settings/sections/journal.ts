import { z } from 'zod';
import { path } from '../values.js';

export const journal = z
  .strictObject({
    folder: path
      .optional()
      .meta({ examples: ['/mnt/other-disk/ibanwerk-journal'] })
      .describe(
        'The folder of the journal. Put it on another disk than the database. Default: journal/, beside inbox/ and outbox/.',
      ),
  })
  .prefault({})
  .describe(
    'The journal holds a copy of every request and download. A restored database uses it to catch up.',
  );
