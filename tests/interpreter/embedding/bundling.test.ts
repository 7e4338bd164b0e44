import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { ROOT } from "../../support/lisp.ts";

const folder = mkdtempSync(join(tmpdir(), "cleat-bundle-"));
afterAll(() => rmSync(folder, { recursive: true }));
mkdirSync(join(folder, "project/node_modules"), { recursive: true });
symlinkSync(ROOT, join(folder, "project/node_modules/cleat-lisp"));

const PROGRAM = `
  const lisp = createLisp();
  console.log(lisp.eval('(defclass a () ()) (format nil "~r ~a" 21 (char-name (code-char 955)))'));
  try { lisp.eval('(clsql:connect (list ":memory:") :database-type :sqlite3)'); }
  catch (error) { console.log(error instanceof LispError, error.message); }
  lisp.evalAsync('1').catch((error) => console.log(error.message));`;
const HEADS = {
  "app.mjs": 'import { createLisp, LispError } from "cleat-lisp";',
  "app.cjs": 'const { createLisp, LispError } = require("cleat-lisp");',
};

test.each([
  ["app.mjs", "esm", "mjs", false],
  ["app.mjs", "cjs", "cjs", true],
  ["app.cjs", "esm", "mjs", true],
  ["app.cjs", "cjs", "cjs", false],
])("%s bundled as %s runs away from the package", (entry, format, type, minify) => {
  const [source, outfile] = [join(folder, "project", entry), join(folder, `out/${entry}.${type}`)];
  writeFileSync(source, HEADS[entry] + PROGRAM);
  const options = {
    entryPoints: [source],
    bundle: true,
    platform: "node",
    format,
    outfile,
    minify,
  };
  expect(buildSync(options).warnings).toEqual([]);
  const env = { ...process.env, NODE_PATH: "" };
  const { stdout, stderr } = spawnSync(process.execPath, [outfile], { encoding: "utf8", env });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^twenty-one GREEK_SMALL_LETTER_LAMDA\ntrue .*--external:better-sqlite3/s);
  expect(stdout).toContain("--external:cleat-lisp");
});
