#!/usr/bin/env bash
# Installs the package as users do, outside the checkout, and uses it: from a tarball of the working tree, and from
# a git URL of the last commit. Each route compiles libxmljs2 where no prebuilt binary can be fetched.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
chmod 755 "$scratch"
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL IBANWERK_CONFIG
export JOBS=max

use_command() {
  local package=node_modules/ibanwerk
  npx --no ibanwerk convert "$package/examples/IBANHIN.csv" --blz-file "$package/examples/blz-sample.txt" --out answers
  grep -q DE89370400440532013000 answers/IBANRUECK*.csv
  # The round needs the schemas and the migrations.
  npx --no -- ibanwerk demo --once
}

use_ui() {
  node_modules/.bin/ibanwerk demo > demo.log &
  local demo=$! status=0
  node --input-type=module <<'JS' || status=$?
import { readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

let url;
for (let tries = 0; !url && tries < 240; tries++) {
  await setTimeout(500);
  url = /http:\/\/[\w.]+:\d+/.exec(readFileSync('demo.log', 'utf8'))?.[0];
}
const script = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text())[1];
const type = (await fetch(url + script)).headers.get('content-type');
if (!type.includes('javascript')) throw new Error(`The UI's script is served as ${type}.`);
JS
  kill "$demo"
  wait "$demo" || true
  return $status
}

use_library() {
  cat > use.mts <<'TS'
import { Converter, builtInDirectory } from 'ibanwerk/accounts';
export * as elma from 'ibanwerk/elma';
export * as files from 'ibanwerk/files';
export * as ibanhin from 'ibanwerk/ibanhin';
export * as kowa from 'ibanwerk/kowa';
export * as payments from 'ibanwerk/payments';

const { iban } = new Converter(builtInDirectory(new Date())).convert('37040044', '532013000');
// @ts-expect-error: fails to compile if the types are missing
const typed: number = iban;
if (String(typed) !== 'DE89370400440532013000') throw new Error(`Wrong IBAN: ${iban}`);
TS
  node "$checkout/node_modules/typescript/bin/tsc" use.mts --strict --module nodenext --target es2023 \
    --typeRoots "$checkout/node_modules/@types" --types node
  node use.mjs
}

check_route() {
  echo "== install from $1"
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  echo '{ "private": true }' > package.json
  npm install --loglevel=error "$2"
  use_command
  use_ui
  use_library
}

(cd "$checkout" && npm pack --silent --pack-destination "$scratch" > /dev/null)
check_route tarball "$(echo "$scratch"/ibanwerk-*.tgz)"
check_route git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"
echo 'Both routes work.'
