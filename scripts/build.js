// Builds dist/, after installing the dependencies if they are missing, so that `npm start` and `npm test`
// work on a fresh clone. Types are checked apart, by `npm run typecheck`.
// `--compile-only` leaves out the bundles and the UI: the unit tests need only the kernel and the XML validator.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const TSC = 'node_modules/typescript/bin/tsc';

/** A step that fails has printed its cause, which a stack trace of this script would only bury. */
function run(command, ...args) {
  const { status, signal, error } = spawnSync(command, args, { stdio: 'inherit' });
  if (status === 0) return;
  console.error(`\nFailed (${error?.message ?? signal ?? `status ${status}`}): ${command} ${args.join(' ')}`);
  process.exit(status ?? 1);
}

const node = (...args) => run(process.execPath, ...args);

/** Node takes a millisecond to load a module, however small. So each library is put into one file. */
async function bundle() {
  const { build } = await import('rolldown');
  for (const lib of readdirSync('libs')) {
    await build({
      input: `./dist/libs/${lib}/src/index.js`,
      platform: 'node',
      external: /^[^./]/,
      output: { file: `dist/libs/${lib}.js` },
    });
  }
}

if (existsSync(TSC)) {
  node(TSC, '--project', 'tsconfig.build.json', '--noCheck');
  node('node_modules/assemblyscript/bin/asc.js', '--config', 'libs/ibanhin/kernel/asconfig.json');
  if (!process.argv.includes('--compile-only')) {
    await bundle();
    node('node_modules/vite/bin/vite.js', 'build', 'apps/web', '--configLoader', 'native');
  }
  chmodSync('dist/apps/cli/src/main.js', 0o755);
} else {
  console.error('Installing dependencies. Compiling libxmljs2 can take a few minutes.');
  // Its `prepare` step runs this script again, which then builds. Without a log level of its own, it would inherit
  // the `--silent` of `npm run`, and fail without a word.
  run('npm', 'ci', '--include=dev', '--global=false', '--loglevel=warn');
  // npm says nothing when it leaves out an optional package.
  if (!existsSync('node_modules/libxmljs2'))
    console.error(
      'libxmljs2 could not be built, so libxml2-wasm validates XML. See docs/operations/installing.md.',
    );
}
