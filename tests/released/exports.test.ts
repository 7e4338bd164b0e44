/** A program written against a release keeps working, so no exported name may go. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate } from "../support/lisp.ts";

// Each file lists the external symbols of one release, as PACKAGE:NAME.
const FOLDER = join(import.meta.dirname, "exports");

test.each(readdirSync(FOLDER))("every name of %s is still exported", (file) => {
  const names = readFileSync(join(FOLDER, file), "utf8").trim().split("\n");
  expect(names.length).toBeGreaterThan(1000);
  const pairs = names.map((name) => /^([^:]+):(.+)$/.exec(name).slice(1));
  const items = pairs.map((pair) => `(${pair.map((part) => JSON.stringify(part)).join(" ")})`);
  const missing = evaluate(`
    (loop for (package name) in '(${items.join(" ")})
          unless (and (find-package package) (eq (nth-value 1 (find-symbol name package)) :external))
            collect (list package name))`);
  expect(missing).toBe("NIL");
});
