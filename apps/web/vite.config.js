import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [react()],
  logLevel: 'warn',
  build: {
    outDir: '../../dist/web',
    emptyOutDir: true,
    // One script, cached for good: after an upgrade, no open tab asks for a chunk that is gone.
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    license: { fileName: 'licenses.md' },
  },
  // `npx vite apps/web` serves the sources, in front of a running `ibanwerk demo`.
  server: { proxy: { '/api': { target: process.env.IBANWERK_URL ?? 'http://127.0.0.1:8080' } } },
});
