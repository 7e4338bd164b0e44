#!/usr/bin/env bash
# Installs the package in an empty folder, and uses it as a command, a library and a typed import.
# Usage: tests/package.sh [git]    ("git" installs the last commit by URL, instead of the tarball)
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
echo "The package installs and runs."
