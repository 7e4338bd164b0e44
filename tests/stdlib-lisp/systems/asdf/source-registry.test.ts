import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { evaluate, lispCases, signals } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";
import { homeEnvironment, writeFiles } from "../../../support/systems.ts";

const home = scratchFolder();
Object.assign(process.env, homeEnvironment(home));

/** Each system's description is its folder. */
function define(...paths: string[]) {
  for (const path of paths) {
    const [, folder, name] = /(.*)\/(.*)/.exec(path);
    writeFiles(home, { [`${path}.asd`]: `(defsystem "${name}" :description "${folder}")` });
  }
}

define("central/a", "flat/a", "flat/b", "flat/below/c", "tree/x/y/b", "tree/x/y/d", "tree/z/d");
define("tree/.git/e", "common-lisp/p/b", "common-lisp/p/f", "elsewhere/linked", "mine/f");
define("quicklisp/local-projects/p/f", "quicklisp/local-projects/p/g", "configured/deep/j");
define("other-quicklisp/local-projects/k");
const software = "quicklisp/dists/quicklisp/software";
define(`${software}/g-1/g`, `${software}/h-1/h`, `${software}/h-2/h`, `${software}/i-1/i`);
writeFiles(home, {
  "quicklisp/dists/quicklisp/installed/systems/h.txt": "dists/quicklisp/software/h-2/h.asd\n",
  ".config/common-lisp/source-registry.conf.d/10-mine.conf": `(:tree (:home "configured"))`,
});
symlinkSync(`${home}/elsewhere`, `${home}/common-lisp/link`);
symlinkSync(`${home}/common-lisp`, `${home}/common-lisp/p/circle`);

lispCases(
  "where systems are found",
  [
    [`(found "a")`, `"central"`],
    [`(found "b")`, `"flat"`],
    [`(found "c")`, "NIL"],
    [`(found "d")`, `"tree/z"`],
    [`(found "e")`, "NIL"],
    [`(found "f")`, `"common-lisp/p"`],
    [`(found "g")`, `"quicklisp/local-projects/p"`],
    [`(found "h")`, `"${software}/h-2"`],
    [`(found "i")`, `"${software}/i-1"`],
    [`(found "j")`, `"configured/deep"`],
    [
      `(defpackage :ql-setup (:use))
       (setf (symbol-value (intern "*QUICKLISP-HOME*" :ql-setup)) #p"${home}/other-quicklisp/")
       (asdf:oos 'asdf:load-op "quicklisp" :verbose nil)
       (quicklisp:setup)
       (found "k")`,
      `"other-quicklisp/local-projects"`,
    ],
    [`(found "linked")`, `"elsewhere"`],
    [`(asdf:load-asd "${home}/mine/f.asd") (found "f")`, `"mine"`],
    [
      `(asdf:initialize-source-registry
         '(:source-registry (:tree "${home}/flat") :ignore-inherited-configuration))
       (asdf:clear-system "g")
       (prog1 (list (found "c") (found "g")) (asdf:initialize-source-registry nil))`,
      `("flat/below" NIL)`,
    ],
    [
      `(asdf:initialize-source-registry '(:source-registry (:forest "/")))`,
      signals("asdf:system-definition-error"),
    ],
  ],
  `(setf (ext:getenv "CL_SOURCE_REGISTRY") "${home}/flat:${home}/tree//")
   (push "${home}/central" asdf:*central-registry*)
   (defun found (name)
     (let ((system (asdf:find-system name nil)))
       (and system (asdf:system-description system))))`,
);

test("a system that appears after a search is found", () => {
  expect(evaluate(`(found "late")`)).toBe("NIL");
  define("common-lisp/new/late");
  expect(evaluate(`(found "late")`)).toBe(`"common-lisp/new"`);
});
