/**
 * Compares a log of ansi-test with the list of expected failures:
 *
 *     node tests/ansi/compare.mjs LOG [LIST]
 *
 * It fails on a failure that is not listed, and on a listed test that passes, so the list shrinks.
 */
import { readFileSync } from "node:fs";

/** The suite has about 21,800 tests. Far fewer means that some of its files did not load. */
const LEAST_TESTS = 21_700;

function finish(status, ...lines) {
  console.log(lines.join("\n"));
  process.exit(status);
}

const [log, list = new URL("expected-failures.txt", import.meta.url)] = process.argv.slice(2);
if (log === undefined) finish(2, "Usage: npm run ansi:compare -- LOG");

const text = readFileSync(log, "latin1");
const total = Number(/^Doing (\d+) pending tests/m.exec(text)?.[1]);
const summary = /^(?:No tests failed\.|\d+ out of \d+ total tests failed:\s*\(([^)]*)\))/m.exec(
  text,
);
if (summary === null) finish(1, `${log} has no summary: the run did not reach its end.`);
if (!(total >= LEAST_TESTS)) finish(1, `Only ${total || 0} tests ran, of at least ${LEAST_TESTS}.`);

const failed = summary[1]?.match(/\S+/g) ?? [];
const expected = readFileSync(list, "utf8").match(/^[^#\s]\S*/gm) ?? [];
const fresh = failed.filter((name) => !expected.includes(name));
const mended = expected.filter((name) => !failed.includes(name));
finish(
  fresh.length + mended.length === 0 ? 0 : 1,
  ...fresh.map((name) => `New failure: ${name}`),
  ...mended.map((name) => `Passes now, so take it off the list: ${name}`),
  `${failed.length} of ${total} tests failed, and ${expected.length} were expected to.`,
);
