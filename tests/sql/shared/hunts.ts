/** A slice of each hunt. CLEAT_HUNT_SCALE=40 makes it 20,000 statements. */
import { describe, expect, test } from "vitest";
import type { Target } from "../support/targets.ts";
import { runProgram } from "./programs.ts";

const COUNT = 500 * Number(process.env.CLEAT_HUNT_SCALE ?? 1);
const SEED = process.env.CLEAT_HUNT_SEED ?? "1";

export function describeHunts(target: Target) {
  const hunt = (name: string) => runProgram(target, `hunts/${name}.lisp`, SEED, String(COUNT));

  describe("hunts", { timeout: 3_600_000 }, () => {
    test("a statement means its text", () => {
      const output = hunt("statements");
      const [, succeeded] =
        /^\d+ statements, (\d+) of which succeeded: 0 findings\n$/.exec(output) ?? [];
      expect(Number(succeeded), output).toBeGreaterThan(COUNT / 5);
    });

    if (target.type === "sqlite3") {
      test("a bound value gives the plan of its literal", () => {
        expect(hunt("plans")).toBe(`${COUNT} queries: 0 findings\n`);
      });
    }

    test("to load and then save changes nothing", () => {
      expect(hunt("saving")).toBe(`${COUNT} objects saved: 0 findings\n`);
    });
  });
}
