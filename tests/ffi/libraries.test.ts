import { renameSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluate, expectLisp, lispCases, signals } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";
import { buildLibrary, needingCompiler } from "./support.ts";

const folder = scratchFolder();
const text = JSON.stringify;

lispCases("loading", [
  ["(list (require :uffi) (require :ffi))", '(("UFFI") ("FFI"))'],
  ['(uffi:load-foreign-library "libm.so" :supporting-libraries \'("c" "absent"))', "T"],
  ['(ffi:load-foreign-library "m" :system-library t)', "T"],
  ["(uffi:load-foreign-library nil)", "NIL"],
  [
    '(uffi:load-foreign-library "libabsent")',
    signals("file-error", /libabsent.so: .*No such file/),
  ],
  ['(handler-bind ((error #\'continue)) (uffi:load-foreign-library "libabsent"))', "NIL"],
  ['(uffi:load-foreign-library "/absent/libgone.so")', "NIL"],
  [
    '(uffi:def-function "gone_function" ()) (gone-function)',
    signals("undefined-function", /NIL for \/absent\/libgone.so, which does not exist/),
  ],
  [
    `(let ((file (first (ffi:loaded-foreign-libraries))))
       (list (first (pathname-directory file)) (file-namestring file)))`,
    '(:ABSOLUTE "libm.so.6")',
  ],
]);

test("a file that is no library is reported with the loader's answer", () => {
  writeFileSync(join(folder, "junk.so"), "junk ".repeat(100));
  const form = `(uffi:load-foreign-library ${text(join(folder, "junk.so"))})`;
  expectLisp(form, signals("file-error", /junk.so: .*invalid ELF header/));
});

test("finding tries each name, folder and type", () => {
  writeFileSync(join(folder, "here.dll"), "");
  const find = (rest) => evaluate(`(uffi:find-foreign-library '("gone" "here") ${rest})`);
  const found = `#P${text(join(folder, "here.dll"))}`;
  expect(find(`'("/absent/" ${text(`${folder}/`)}) :types '("so" "dll")`)).toBe(found);
  expect(find(`(list (pathname-directory ${text(`${folder}/`)})) :types "dll"`)).toBe(found);
  expect(find(text(`${folder}/`))).toBe("NIL");
});

needingCompiler("libraries of our own", () => {
  test("a module chooses between equal names, and a definition may precede its library", () => {
    const [one, two] = [1, 2].map((n) =>
      buildLibrary(folder, `module ${n}`, `int which(void) { return ${n}; } int number = ${n};`),
    );
    const source = `
      (uffi:def-function ("which" which-1) () :returning :int :module "one")
      (uffi:def-function ("which" which-2) () :returning :int :module "two")
      (uffi:def-foreign-var ("number" *number-2*) :int "two")
      (uffi:load-foreign-library ${text(one)} :module "one")
      (uffi:load-foreign-library (pathname ${text(two)}) :module "two")
      (list (which-1) (which-2) *number-2*)`;
    expect(evaluate(source)).toBe("(1 2 2)");
  });

  test("one that is cut short is an error, and no crash", () => {
    const path = buildLibrary(folder, "cut", "int cut = 1;");
    truncateSync(path, 3000);
    const form = `(uffi:load-foreign-library ${text(path)})`;
    expectLisp(form, signals("file-error", /is cut short: it has 3000 bytes/));
  });

  test("only :force-load takes up a rebuilt library", () => {
    const version = (n) => `int version(void) { return ${n}; } int edition = ${n};`;
    const path = buildLibrary(folder, "rebuilt", version(1));
    const load = (options) =>
      evaluate(`(uffi:load-foreign-library ${text(path)} ${options}) (list (version) edition)`);
    evaluate(
      '(uffi:def-function "version" () :returning :int) (uffi:def-foreign-var "edition" :int nil)',
    );
    expect(load("")).toBe("(1 1)");
    renameSync(buildLibrary(folder, "next", version(2)), path);
    expect(load("")).toBe("(1 1)");
    expect(load(":force-load t")).toBe("(2 2)");
  });

  test("supporting libraries supply what a library lacks", () => {
    const base = buildLibrary(folder, "base", "int base_value(void) { return 20; }");
    const top = buildLibrary(
      folder,
      "top",
      "int base_value(void); int top(void) { return base_value() + 1; }",
    );
    expectLisp(`(uffi:load-foreign-library ${text(top)})`, signals("file-error", /base_value/));
    const source = `
      (uffi:load-foreign-library ${text(top)} :supporting-libraries '(${text(base)}))
      (uffi:def-function "top" () :returning :int) (top)`;
    expect(evaluate(source)).toBe("21");
  });
});
