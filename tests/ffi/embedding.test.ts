import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/lisp.ts";
import { scratchFolder } from "../support/scratch-files.ts";

const require = createRequire(import.meta.url);
const { createLisp } = require(join(ROOT, "dist/index.js"));
const koffi = require("koffi");
const folder = scratchFolder();

function instance(options = {}) {
  const lisp = createLisp(options);
  onTestFinished(() => lisp.dispose());
  return lisp;
}

test.each([
  '(uffi:def-function "getpid" () :returning :int) (getpid)',
  "(uffi:allocate-foreign-object :int)",
  "(uffi:deref-pointer (uffi:make-pointer 65536 :int) :int)",
  '(uffi:load-foreign-library "libm.so.6")',
  '(uffi:def-foreign-var "opterr" :int nil) opterr',
  "(ffi:defcallback f :void ()) (ffi:callback 'f)",
  '(ffi:c-inline () () :int "1" :one-liner t)',
])("allow.ffi guards %s", (source) => {
  expect(() => instance({ allow: { ffi: false } }).eval(source)).toThrow(/allow.ffi/);
});

test("allow.files guards the C compiler and the shell, but not the system's libraries", () => {
  const lisp = instance({ allow: { files: false } });
  expect(() => lisp.eval('(ffi:c-inline () () :int "1" :one-liner t)')).toThrow(/allow.files/);
  expect(() => lisp.eval('(uffi:run-shell-command "true")')).toThrow(/allow.files/);
  expect(() => lisp.eval('(uffi:load-foreign-library "/lib/a.so")')).toThrow(/allow.files/);
  expect(lisp.eval('(uffi:load-foreign-library "libm.so.6")')).toBe(true);
});

test("instances share no foreign types", () => {
  const remainder = (name, type) => `
    (uffi:def-struct pair (quot ${type}) (rem ${type}))
    (uffi:def-function ("${name}" divide) ((n ${type}) (d ${type})) :returning pair)
    (list (uffi:size-of-foreign-type 'pair) (uffi:get-slot-value (divide 17 5) 'pair 'rem))`;
  expect(instance().eval(remainder("div", ":int"))).toEqual([8, 2]);
  expect(instance().eval(remainder("ldiv", ":long"))).toEqual([16, 2]);
  expect(() => instance().eval("(uffi:size-of-foreign-type 'pair)")).toThrow(/not a known/);
});

test("disposing releases callbacks, and memory that C has not seen", () => {
  const LIBRARY_TOTALS = koffi.struct({ counts: koffi.array("size_t", 10) });
  const totals = koffi.load(null).func("mallinfo2", LIBRARY_TOTALS, []);
  const mapped = () => Number(totals().counts[4]);
  const before = koffi.stats().callbacks;
  const lisp = createLisp();
  lisp.eval(`
    (ffi:defcallback f :void ()) (ffi:callback 'f)
    (uffi:allocate-foreign-string 500000000)
    (uffi:def-function "free" ((p :pointer-void)))
    (free (uffi:allocate-foreign-string 50000000))`);
  expect(koffi.stats().callbacks).toBe(before + 1);
  const held = mapped();
  lisp.dispose();
  expect(koffi.stats().callbacks).toBe(before);
  expect(held - mapped()).toBeGreaterThan(400_000_000);
});

test("without the addon plain Lisp runs, and the first foreign call says how to repair it", () => {
  const script = join(folder, "broken.cjs");
  writeFileSync(
    script,
    `const Module = require("node:module");
     const load = Module._load;
     Module._load = (id, ...rest) => {
       if (id === "koffi") throw new Error("no binary");
       return load(id, ...rest);
     };
     const lisp = require(${JSON.stringify(join(ROOT, "dist/index.js"))}).createLisp();
     console.log(lisp.eval('(uffi:def-function "getpid" () :returning :int) (+ 1 2)'));
     console.log(lisp.eval("(handler-case (getpid) (error (c) (princ-to-string c)))"));`,
  );
  const { stdout } = spawnSync(process.execPath, [script], { encoding: "utf8" });
  expect(stdout).toMatch(/^3\n.*koffi could not be loaded \(no binary\).*npm rebuild koffi/);
});
