// A built checkout of the release that speed is compared with.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratch } from './measure.js';

export const RELEASE = { version: '0.1.0', commit: '5604c28' };

/** The release's command line: in the folder that IBANWERK_BENCH_RELEASE names, or else built from git. */
export function releasedCli() {
  const folder = resolve(process.env.IBANWERK_BENCH_RELEASE || buildFromGit());
  const cli = join(folder, 'dist/apps/cli/src/main.js');
  if (!existsSync(cli)) throw new Error(`${folder} is no built checkout. Run "npm ci" there.`);
  const version = execFileSync(process.execPath, [cli, '--version'], { encoding: 'utf8' }).trim();
  if (version !== RELEASE.version) throw new Error(`${folder} holds ${version}, not ${RELEASE.version}.`);
  return cli;
}

/** `npm ci` also builds. */
function buildFromGit() {
  console.log(
    `Building ${RELEASE.commit} from git. IBANWERK_BENCH_RELEASE can name a built checkout instead.`,
  );
  const folder = join(scratch, 'release');
  const run = (cwd, command, ...args) =>
    execFileSync(command, args, { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  run(
    scratch,
    'git',
    'clone',
    '--quiet',
    '--no-checkout',
    fileURLToPath(new URL('..', import.meta.url)),
    folder,
  );
  run(folder, 'git', 'checkout', '--quiet', '--detach', RELEASE.commit);
  run(folder, 'npm', 'ci', '--no-audit', '--no-fund');
  return folder;
}
