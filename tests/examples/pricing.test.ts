import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/lisp.ts";

test("the pricing service answers, reloads its rules, and keeps them if the new ones fail", async () => {
  const folder = mkdtempSync(join(tmpdir(), "cleat-pricing-"));
  const rules = join(folder, "rules.lisp");
  copyFileSync(join(ROOT, "examples/pricing/rules.lisp"), rules);
  const server = spawn(process.execPath, [join(ROOT, "examples/pricing/server.mjs"), "0", rules]);
  onTestFinished(() => {
    server.kill();
    rmSync(folder, { recursive: true });
  });
  const [address] = /http:\S+/.exec(await once(server.stdout, "data"));
  const ask = async (path, method = "GET") => (await fetch(address + path, { method })).json();

  expect(await ask("/price?item=rope&quantity=12")).toEqual({ cents: 3780 });
  expect(await ask("/price?item=mast")).toEqual({ error: "We do not sell mast." });
  appendFileSync(rules, "(defun discount (quantity) (declare (ignore quantity)) 1/2)");
  await ask("/reload", "POST");
  expect(await ask("/price?item=rope&quantity=12")).toEqual({ cents: 2100 });
  appendFileSync(rules, '(defun discount (quantity) quantity) (error "Broken")');
  expect(await ask("/reload", "POST")).toEqual({ error: "Broken" });
  expect(await ask("/price?item=rope&quantity=12")).toEqual({ cents: 2100 });
});
