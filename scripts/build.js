// Builds dist/, after installing the dependencies if they are missing, so that `npm start` and `npm test`
// work on a fresh clone. Types are checked apart, by `npm run typecheck`.
import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const TSC = 'node_modules/typescript/bin/tsc';
const node = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

/** One file for each lib, which is what the package exports: Node takes a millisecond to load a module, however small. */
async function bundleLibs() {
  const { build } = await import('rolldown');
  for (const lib of readdirSync('libs')) {
    await build({
      input: `./dist/libs/${lib}/src/index.js`,
      platform: 'node',
      external: /^[^./]/,
      output: { file: `dist/libs/${lib}.js`, topLevelVar: false },
    });
  }
}

if (existsSync(TSC)) {
  node(TSC, '--project', 'tsconfig.build.json', '--noCheck');
  await bundleLibs();
  node('node_modules/vite/bin/vite.js', 'build', 'apps/web', '--configLoader', 'native');
  chmodSync('dist/apps/cli/src/main.js', 0o755);
} else {
  console.error('Installing dependencies. Compiling libxmljs2 can take a few minutes.');
  // Its `prepare` step runs this script again, which then builds.
  execSync('npm ci --include=dev --global=false', { stdio: 'inherit' });
}
