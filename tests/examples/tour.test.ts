import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLEAT, ROOT } from "../support/lisp.ts";

test("the tour skips the bad row, reports on the others and asks C for the time", () => {
  const output = execFileSync(process.execPath, [CLEAT, join(ROOT, "examples/tour.lisp")], {
    encoding: "utf8",
  });
  expect(output.split("\n")).toEqual([
    'Skipping line 5: "a dozen" is not a number',
    "Chidi      240.00 in one order",
    "Björn      178.00 in two orders",
    "Ada         66.60 in two orders",
    "Total      484.60",
    expect.stringMatching(
      /^The C library says that it is \w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}\.$/,
    ),
    "",
  ]);
});
