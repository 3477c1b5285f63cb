#!/usr/bin/env bash
# Installs the package as users do, outside the checkout and without a compiler, and uses it: as a clone of the last
# commit, from a tarball of that clone, and from a git URL. One last install has a compiler, and must bring libxmljs2.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
chmod 755 "$scratch"
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL IBANWERK_CONFIG
export JOBS=max

# Stands for a machine with no compiler, and with no way to the prebuilt binaries on GitHub.
without_compiler() {
  CC=false CXX=false npm_config_build_from_source=true "$@"
}

expect_validator() {
  node --input-type=module - "$1" <<'JS'
import { deepEqual } from 'node:assert/strict';
import { xmlValidatorInUse } from 'ibanwerk/files';
import { bundledSchema } from 'ibanwerk/kowa';

const found = await xmlValidatorInUse(bundledSchema());
deepEqual(found.name, process.argv[2], `The validator is ${JSON.stringify(found)}.`);
JS
}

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
export * as dfue from 'ibanwerk/dfue';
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

check_clone() {
  echo '== a fresh clone'
  git clone --quiet "$checkout" "$scratch/clone"
  cd "$scratch/clone"

  # An install that fails shows npm's cause, and no stack trace.
  rm package-lock.json
  if npm test > "$scratch/failed.log" 2>&1 || ! grep -q 'package-lock.json' "$scratch/failed.log" ||
    grep -q '^ *at ' "$scratch/failed.log"; then
    cat "$scratch/failed.log"
    echo 'A failed install must show its cause.'
    return 1
  fi
  git checkout --quiet package-lock.json

  without_compiler npm start -- --once
  expect_validator libxml2-wasm
  without_compiler npm test -- xml-validators
  # The tests have just built it.
  npm pack --silent --ignore-scripts --pack-destination "$scratch" > /dev/null
}

install_into() {
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  echo '{ "private": true }' > package.json
  npm install --loglevel=error "$2"
}

check_route() {
  echo "== install from $1"
  without_compiler install_into "$1" "$2"
  expect_validator libxml2-wasm
  use_command
  use_ui
  use_library
}

check_clone
tarball=$(echo "$scratch"/ibanwerk-*.tgz)
check_route tarball "$tarball"
check_route git "git+file://$checkout#$(git -C "$checkout" rev-parse HEAD)"

echo '== install with a compiler'
install_into compiled "$tarball"
expect_validator libxmljs2
npx --no -- ibanwerk demo --once
echo 'All routes work.'
