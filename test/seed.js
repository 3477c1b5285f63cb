import fc from 'fast-check';

// Property tests are repeatable. Set FAST_CHECK_SEED to explore other inputs.
fc.configureGlobal({ seed: Number(process.env.FAST_CHECK_SEED ?? 139), numRuns: 100 });
