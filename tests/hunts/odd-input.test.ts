/** Odd input ends in a value or a condition: no JavaScript exception, no `undefined`, no hang. */
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { evaluate, ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { FIRST_SEED, run, SCALE } from "./processes.ts";

const folder = scratchFolder();
/** ED runs the editor that these name. */
const env = { ...process.env, VISUAL: "true", EDITOR: "true" };
const main = join(folder, "main.cjs");
const source = (name: string) => join(import.meta.dirname, "odd-input", name);

beforeAll(() => {
  buildSync({ entryPoints: [source("main.ts")], bundle: true, platform: "node", outfile: main });
});

async function faultsOf(hunt: string, seed: number): Promise<string> {
  const cwd = mkdtempSync(join(folder, hunt));
  writeFileSync(join(cwd, "faults"), "");
  const args = ["--max-old-space-size=1024", main, hunt, ROOT, String(seed)];
  const { status, stderr } = await run(process.execPath, args, { cwd, env, timeout: 300_000 });
  const read = (name: string) => readFileSync(join(cwd, name), "utf8").trim();
  expect(status, `during ${read("progress")}\n${stderr.slice(0, 1000)}`).toBe(0);
  return read("faults");
}

for (let seed = FIRST_SEED; seed < FIRST_SEED + SCALE; seed++) {
  for (const hunt of ["functions", "forms", "namestrings"]) {
    test(`${hunt}, seed ${seed}`, { timeout: 310_000 }, async () => {
      expect(await faultsOf(hunt, seed)).toBe("");
    });
  }
}

test("planted faults are found", async () => {
  expect(await faultsOf("planted", 0)).toMatch(
    /^nothing => JavaScript undefined\nexception => .*BigInt/,
  );
});

test("every macro and special operator has a form to mutate", () => {
  const unused = `
    (let ((forms '(${readFileSync(source("forms.lisp"), "utf8")})))
      (labels ((uses (tree name)
                 (and (consp tree)
                      (or (eq (car tree) name) (uses (car tree) name) (uses (cdr tree) name)))))
        (loop for name being the external-symbols of :cl
              when (and (or (macro-function name) (special-operator-p name)) (not (uses forms name)))
                collect name)))`;
  expect(evaluate(unused)).toBe("NIL");
});
