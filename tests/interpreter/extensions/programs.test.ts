import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { runCleat } from "../../support/command.ts";
import { scratchFolder } from "../../support/scratch-files.ts";

const root = scratchFolder();
const [work, away] = [join(root, "work"), join(root, "far away")];
const PROGRAM = join(away, "program");

function write(files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(work, name)), { recursive: true });
    writeFileSync(join(work, name), text);
  }
}

/** Builds, moves the program away, and removes everything that it was built from. */
function build(files, args = ["--build", "program", "main.lisp"]) {
  write(files);
  const outcome = runCleat(work, args, "", { XDG_CACHE_HOME: join(work, "cache") });
  mkdirSync(away, { recursive: true });
  if (outcome.status === 0) renameSync(join(work, "program"), PROGRAM);
  rmSync(work, { recursive: true });
  return outcome;
}

function run(args = [], command = [PROGRAM]) {
  const env = { PATH: dirname(process.execPath), HOME: away, TMPDIR: root };
  const [file, ...rest] = [...command, ...args];
  const { status, stdout, stderr } = spawnSync(file, rest, { cwd: root, env, encoding: "utf8" });
  return { status, stdout, stderr };
}

const SILENT = { status: 0, stdout: "", stderr: "" };

const ROPE = {
  "rope/rope.asd": `(defpackage :rope-asd (:use :cl :asdf) (:export #:*length*)) (in-package :rope-asd)
    (defvar *length* 12) (pushnew :rope *features*)
    (defsystem "rope" :version "1.2" :depends-on ("trivial-garbage") :components ((:file "rope")))`,
  "rope/rope.lisp": `(defpackage :rope (:use :cl) (:export #:twice #:size)) (in-package :rope)
    (defmacro twice (form) \`(progn ,form ,form))
    (defun size () (list rope-asd:*length* (find :rope *features*) "*/"))`,
};

test("a build runs what later forms need, and nothing of the program", () => {
  const built = build({
    ...ROPE,
    "lib/helper.lisp": '(defun shout (text) (string-upcase text)) (write-line "helper")',
    "main.lisp": `#!/usr/bin/env cleat
      ;; A comment that the program must not hold.
      (push (truename "rope/") asdf:*central-registry*)
      (let ((*standard-output* (make-broadcast-stream))) (dolist (name '(:rope)) (ql:quickload name)))
      (load "lib/helper")
      (defpackage :app (:use :cl :rope)) (in-package :app)
      (defparameter *fields* '(a b))
      (defun getter (field) \`(list ',field))
      (defmacro getters () \`(append ,@(mapcar #'getter *fields*)))
      (set-macro-character #\\! (lambda (stream char) (declare (ignore char)) (list 'not (read stream))))
      (setf *read-default-float-format* 'double-float)
      (defvar *first* (cl-user::shout (first ext:*args*)))
      (twice (princ *first*))
      (print (list (getters) !1 (type-of 1.0) (size) (rest ext:*args*) (file-namestring *load-truename*)))
      (print (list (asdf:component-version (asdf:find-system :rope)) (eval '(asdf:load-system :rope))))
      (ext:quit 3)`,
  });
  expect(built).toEqual(SILENT);
  const stdout = `helper\nHIHI\n((A B) NIL DOUBLE-FLOAT (12 :ROPE "*/") ("--help" "a b") "program") \n("1.2" T) `;
  for (const command of [[PROGRAM], [process.execPath, PROGRAM]])
    expect(run(["hi", "--help", "a b"], command)).toEqual({ status: 3, stdout, stderr: "" });
  expect(readFileSync(PROGRAM).includes("A comment that the program")).toBe(false);
});

test("a program has SQLite, C and threads, and reports an error at its place", () => {
  const built = build({
    "main.lisp": `(require :clsql) (clsql:file-enable-sql-reader-syntax)
      (uffi:def-function "hypot" ((x :double) (y :double)) :returning :double)
      (clsql:connect '(":memory:") :database-type :sqlite3)
      (princ (list (clsql:select [+ 1 2] :flatp t :field-names nil) (hypot 3d0 4d0)
                   (mp:process-join (mp:process-run-function "t" (lambda () 7)))))
      (defun fail (x) (list (car x)))
      (fail (length ext:*args*))`,
  });
  expect(built).toEqual(SILENT);
  expect(run()).toEqual({
    status: 1,
    stdout: "((3) 5.0d0 7)",
    stderr: expect.stringMatching(/^\n?main\.lisp:6:29: /),
  });
});

test("ASDF's program-op makes a program that calls the entry point", () => {
  const files = {
    ...ROPE,
    "app.asd": `(defsystem "app" :depends-on ("rope") :components ((:file "app"))
      :build-operation "program-op" :build-pathname "program" :entry-point "app::main")`,
    "app.lisp": `(defpackage :app (:use :cl)) (in-package :app)
      (defun main () (princ (first (rope:size))) (uiop:command-line-arguments))`,
  };
  const forms = `(asdf:load-asd "rope/rope.asd") (asdf:load-asd "app.asd") (asdf:make "app")`;
  expect(build(files, ["-e", forms])).toEqual(SILENT);
  expect([run(["x"]), run().status]).toEqual([{ ...SILENT, stdout: "12" }, 1]);
});

test.each([
  ["(defvar *n* 1) (incf *n*) (defmacro n () *n*) (print (n))", /needs \*N\*.*EVAL-WHEN/s],
  ["(let ((n 1)) (defun one () n)) (defmacro n () (one)) (print (n))", /needs ONE/],
  ['(ql:quickload "no-such-system")', /no-such-system.*not found/],
  ["(print 1", /main\.lisp:1:1/],
])("%s cannot be built", (source, message) => {
  expect(build({ "main.lisp": source })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test("a build refuses to replace its source, and needs one", () => {
  const files = { "main.lisp": "1" };
  expect(build(files, ["--build", "main.lisp", "main.lisp"]).stderr).toMatch(
    /replace its own source/,
  );
  expect(build(files, ["--build", "main.lisp"]).status).toBe(2);
});

test("a build warns of a system that only a function loads", () => {
  const { status, stderr } = build({
    ...ROPE,
    "main.lisp": `(asdf:load-asd "rope/rope.asd") (ql:quickload :rope)
      (defun main () (ql:quickload '(:rope :twine :uiop)))`,
  });
  expect([status, stderr.match(/hold the system \S+/g)]).toEqual([0, ['hold the system "twine",']]);
});

test("a system can ask for its own version, and read its own data, as it loads", () => {
  const built = build({
    "kit/kit.asd": `(defsystem "kit" :class :package-inferred-system :version "1.4")`,
    "kit/words.txt": "cleat",
    "kit/main.lisp": `(defpackage :kit/main (:use :cl)) (in-package :kit/main)
      (defvar *known* (list (asdf:component-version (asdf:find-system "kit"))
                            (uiop:read-file-string (asdf:system-relative-pathname "kit" "words.txt"))))`,
    "main.lisp": `(asdf:load-asd "kit/kit.asd") (asdf:load-system "kit/main")
      (handler-case (progn (require :asdf) (princ (read-line *standard-input* nil "none"))) (error ()))
      (prin1 (cons (file-namestring (uiop:argv0)) kit/main::*known*))`,
  });
  expect(built).toEqual(SILENT);
  expect(run()).toEqual({ ...SILENT, stdout: 'none("program" "1.4" "cleat")' });
});
