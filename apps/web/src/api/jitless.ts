import { z } from 'zod';

// Otherwise zod tries `new Function` with its first schema, which the CSP reports.
z.config({ jitless: true });
