import { z } from 'zod';
import { duration } from '../values.js';

export const reporting = z
  .strictObject({
    fourEyes: z
      .boolean()
      .default(false)
      .describe(
        'A delivery waits for release by someone who neither imported nor corrected a report in it, or by two who did.',
      ),
    reasonRequired: z
      .boolean()
      .default(false)
      .describe(
        'The API and the command line refuse a correction or resend without a reason. The UI always does.',
      ),
    feedbackDue: duration
      .prefault('1d')
      .describe('A delivery is overdue if ELMA has sent no feedback after this time.'),
    answersDue: duration
      .prefault('7d')
      .describe('A delivery is overdue if answers are still missing after this time.'),
    expiryWarning: duration
      .prefault('7d')
      .describe('A finding is raised this long before an unsent report is 42 days old.'),
    purgeWarning: duration
      .prefault('15d')
      .describe(
        'ELMA deletes files after 20 days. If fetching keeps failing, a finding is raised this long before that.',
      ),
  })
  .prefault({})
  .describe('How reports are released and watched.');
