#!/usr/bin/env bash
# Installs the package in an empty folder, and uses it as a command, a library and a typed import.
# Usage: tests/package.sh [git]    ("git" installs the last commit by URL, instead of the tarball)
# CLEAT_TEST_NODE is the path of another Node, which then installs and runs what this one has packed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

if [ "${1:-}" = git ]; then
  source="git+file://$root"
else
  source=./$(npm pack --silent "$root" | tail -n 1)
  if tar -tzf "$source" | grep -Ev '^package/(dist/|docs/|examples/|package.json|README.md|LICENSE)'; then
    echo "The tarball holds more than it needs." >&2
    exit 1
  fi
fi
echo '{ "private": true }' >package.json
if [ -n "${CLEAT_TEST_NODE:-}" ]; then
  PATH=$(dirname "$CLEAT_TEST_NODE"):$PATH
  npm_config_nodedir=$(dirname "$(dirname "$CLEAT_TEST_NODE")")
  export npm_config_nodedir
fi
export JOBS=max

# Without their install scripts the addons may be unusable, and plain Lisp must still run.
if [ "${1:-}" != git ]; then
  npm install --silent --ignore-scripts "$source"
  [ "$(npx cleat -p '(+ 1 2)')" = 3 ]
  message=$(npx cleat -e '(clsql:connect (list ":memory:") :database-type :sqlite3)' 2>&1) && exit 1
  grep -q 'npm rebuild' <<<"$message"
  npm rebuild --silent
else
  npm install --silent "$source"
fi

npx cleat node_modules/cleat-lisp/examples/tour.lisp | grep 'Total *484.60'

cat >consumer.mts <<'END'
import { createLisp, LispError, type Lisp } from "cleat-lisp";
const lisp: Lisp = createLisp({ stdout: (text) => void text.length, allow: { ffi: false } });
const doubled: number[] = lisp.call("mapcar", (n) => n * 2, [1, 2]);
try {
  lisp.eval("(/ 1 0)");
} catch (error) {
  if (!(error instanceof LispError) || `${error.type} ${doubled}` !== "DIVISION-BY-ZERO 2,4") throw error;
}
// @ts-expect-error A time limit is a number.
void (() => createLisp({ timeoutMs: "1" }));
END
cp consumer.mts consumer.cts
"$root/node_modules/.bin/tsc" --strict --module nodenext consumer.mts consumer.cts
node consumer.mjs
node consumer.cjs

[ "$(npx cleat -p '(mp:process-join (mp:process-run-function "t" (lambda () 7)))')" = 7 ]
node -e 'const [fs, vm, kernel] = [require("fs"), require("vm"), "node_modules/cleat-lisp/dist/kernel.js"];
  const cachedData = fs.readFileSync(`${kernel}.cache`);
  if (!cachedData.includes(`\0${process.version} `)) throw "The code cache is from another Node";
  if (new vm.Script(fs.readFileSync(kernel, "utf8"), { cachedData }).cachedDataRejected) throw "The code cache is of no use"'

cp "$root"/tests/package/* .
NODE_PATH=$root/node_modules node round-trip.mjs

mkdir -p away/home
bundles=(cjs:cjs)
if node -e 'process.exit(process.getBuiltinModule ? 0 : 1)'; then bundles+=(esm:mjs); fi
for bundle in "${bundles[@]}"; do
  "$root/node_modules/.bin/esbuild" application.mjs --bundle --platform=node --log-level=warning \
    --format="${bundle%:*}" --outfile="away/application.${bundle#*:}"
done
XDG_CACHE_HOME=$folder/cache npx cleat --build away/words words.lisp

rm -rf node_modules cache words.lisp
cd away
for bundle in application.*; do [ "$(node "$bundle")" = '{"squares":[1,4,9],"words":"three"}' ]; done
alone=(env -i "PATH=$(dirname "$(command -v node)")" "HOME=$PWD/home" "TMPDIR=$folder")
[ "$("${alone[@]}" ./words 'to be, or not to be')" = '(("be" 2) ("to" 2) ("not" 1) ("or" 1))' ]
[ -z "$(ls -A home)" ]
echo "The package installs and runs on Node $(node --version)."
