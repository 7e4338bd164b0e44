import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLEAT } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";
import { homeEnvironment, runAsUser, writeFiles } from "../../../support/systems.ts";

const root = scratchFolder();
const announce = (name: string) => `(eval-when (:compile-toplevel) (princ "${name} "))`;
const macro = (value: number) => `${announce("macros")} (defmacro answer () ${value})`;

function project(name: string) {
  const home = join(root, name);
  writeFiles(home, {
    "common-lisp/low/low.asd": `(defsystem "low" :components ((:file "macros") (:file "apart")))`,
    "common-lisp/low/macros.lisp": macro(1),
    "common-lisp/low/apart.lisp": announce("apart"),
    "common-lisp/high/high.asd": `(defsystem "high" :depends-on ("low") :components ((:file "use")))`,
    "common-lisp/high/use.lisp": `${announce("use")} (defun result () (answer))`,
  });
  const load = async (variables = {}, before = "") => {
    const forms = `${before} (asdf:load-system :high) (princ (result))`;
    const { stdout, stderr } = await runAsUser(home, ["-e", forms], variables);
    return stdout + stderr;
  };
  const cached = () =>
    readdirSync(join(home, "cache"), { recursive: true })
      .map((path) => join(home, "cache", path))
      .filter((path) => statSync(path).isFile());
  return { home, load, cached };
}

test("a change rebuilds what depends on it, and nothing else", async () => {
  const { home, load, cached } = project("changes");
  expect(await load()).toBe("macros apart use 1");
  expect(await load()).toBe("1");

  // The same size and the same time.
  const source = join(home, "common-lisp/low/macros.lisp");
  const { atime, mtime } = statSync(source);
  writeFileSync(source, macro(2));
  utimesSync(source, atime, mtime);
  expect(await load()).toBe("macros use 2");

  const damaged = cached().find((path) => path.endsWith("use.cleat-fasl"));
  writeFileSync(damaged, "// Cleat");
  expect(await load()).toBe("use 2");
  expect(damaged).toMatch(/cache\/common-lisp\/cleat-[\d.]+-[\da-f]{8,}-/);
  expect(readdirSync(join(home, "common-lisp/high")).sort()).toEqual(["high.asd", "use.lisp"]);
});

test("a running Lisp sees a changed source and a changed definition", async () => {
  const { load } = project("running");
  const put = (file: string, text: string) =>
    `(with-open-file (out "common-lisp/low/${file}" :direction :output :if-exists :supersede)
       (write-string ${JSON.stringify(text)} out))`;
  const steps = [
    "(asdf:load-system :high)",
    put("macros.lisp", macro(3)),
    "(asdf:load-system :high) (princ (result))",
    put("low.asd", `(defsystem "low" :components ((:file "macros")))`),
  ];
  expect(await load({}, steps.join(" "))).toBe("macros apart use macros use 3macros use 3");
});

test("several processes fill one cache at once", async () => {
  const { load, cached } = project("together");
  for (const output of await Promise.all([load(), load(), load()])) {
    expect(output).toMatch(/^[a-z ]*1$/);
  }
  // Each source has its compiled file, its stamp and V8's code. No draft is left.
  expect(cached()).toHaveLength(9);
});

test("a cache that cannot be written is no obstacle", async () => {
  const { home, load } = project("unwritable");
  writeFiles(home, { cache: "a file", "temporary/kept": "" });
  expect(await load({ TMPDIR: join(home, "temporary") })).toBe("macros apart use 1");
  expect(readdirSync(join(home, "temporary"))).toEqual(["kept"]);
});

test("output translations move compiled files", async () => {
  const { home, load } = project("translated");
  await load({ ASDF_OUTPUT_TRANSLATIONS: `${home}/common-lisp/low/:${home}/out/:` });
  expect(existsSync(join(home, "out/macros.cleat-fasl"))).toBe(true);
  await load({}, "(asdf:disable-output-translations)");
  expect(existsSync(join(home, "common-lisp/high/use.cleat-fasl"))).toBe(true);
});

test.runIf(process.platform === "linux")("a long build shows progress on a terminal", () => {
  const { home } = project("terminal");
  writeFiles(home, { "common-lisp/low/macros.lisp": `${macro(1)} (sleep 0.6)` });
  const command = `"${process.execPath}" "${CLEAT}" -e "(asdf:load-system :high)"`;
  const env = { ...process.env, ...homeEnvironment(home) };
  const { stdout } = spawnSync("script", ["-qec", command, "/dev/null"], { env, encoding: "utf8" });
  expect(stdout).toContain("[3/3] Compiling high/use");
});
