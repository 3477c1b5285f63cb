import { z } from 'zod';
import { access, refuseUnknownMelder } from './sections/access.js';
import { conversion } from './sections/conversion.js';
import { elma } from './sections/elma.js';
import { journal } from './sections/journal.js';
import { network } from './sections/network.js';
import { alerts, database, dataFolder, inbox, jobs, limits, log } from './sections/operation.js';
import { kowa, refuseOwnDienstleister, reporters } from './sections/reporters.js';
import { reporting } from './sections/reporting.js';
import { retention } from './sections/retention.js';

/** Every key is described: `ibanwerk init` and docs/reference/settings.md are made from this schema. */
export const settingsSchema = z
  .strictObject({
    dataFolder,
    database,
    conversion,
    elma,
    reporters,
    kowa,
    reporting,
    access,
    inbox,
    journal,
    jobs,
    alerts,
    network,
    retention,
    limits,
    log,
  })
  .superRefine(refuseOwnDienstleister)
  .superRefine(refuseUnknownMelder);

export type Settings = z.output<typeof settingsSchema>;

/** Injects the settings: `@Inject(SETTINGS) settings: Settings`. */
export const SETTINGS = Symbol('settings');
