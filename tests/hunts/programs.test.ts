/** Generated programs must do on Cleat what they do on SBCL. docs/limits.md has the long run. */
import { expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-files.ts";
import { FIRST_SEED, HAS_SBCL, SCALE } from "./processes.ts";
import { describeDifference, differences, shrink } from "./programs/compare.ts";
import { generate } from "./programs/generate.ts";

const PROGRAMS = 500 * SCALE;
/** Large, as a process spends its first thousand programs warming up. Every run has two or more. */
const BATCH = Math.min(Math.ceil(PROGRAMS / 2), 2500);
const MOST_SHRUNK = 8;
const folder = scratchFolder();

test("SBCL is there to compare with", ({ skip }) => {
  skip(!HAS_SBCL && process.env.CLEAT_TEST_ALL !== "1", "sbcl is not installed");
  expect(HAS_SBCL).toBe(true);
});

for (let batch = 0; batch * BATCH < PROGRAMS; batch++) {
  const first = FIRST_SEED + batch * BATCH;
  const setting = { folder, compiled: batch % 2 === 1 };
  test.runIf(HAS_SBCL)(
    `programs ${first} to ${first + BATCH - 1}, by ${setting.compiled ? "COMPILE-FILE" : "EVAL"}`,
    { timeout: 3_600_000 },
    async () => {
      const programs = Array.from({ length: BATCH }, (_, index) => generate(first + index));
      const found = await differences(programs, setting);
      const shrunk = await shrink(found.slice(0, MOST_SHRUNK), setting);
      expect(found.length, shrunk.map(describeDifference).join("\n\n")).toBe(0);
    },
  );
}
