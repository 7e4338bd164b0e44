import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createLisp } from "../../../../dist/index.js";
import { Ration } from "../../../../interpreter/extensions/debugging/ration.ts";
import { runCleat } from "../../../support/command.ts";
import { lispCases } from "../../../support/lisp.ts";
import { scratchFolder } from "../../../support/scratch-files.ts";

const folder = scratchFolder();

const SETUP = `
  (defmacro at-error ((frames) form result)
    \`(block nil
       (handler-bind ((error (lambda (condition)
                               (let ((,frames (remove (list condition) (cleat-internals:current-frames)
                                                      :key #'cleat-internals:frame-arguments
                                                      :test #'equal)))
                                 (return ,result)))))
         ,form)))
  (defmacro call (form) \`(at-error (frames) ,form (cleat-internals:frame-text (first frames))))
  (defmacro variables (form)
    \`(at-error (frames) ,form (cleat-internals:frame-variables (first frames))))
  (defun stop (&rest values) (error "~a" values))
  (defun opaque (x) x)
  (defclass box () ())
  (defstruct (bad (:print-object (lambda (object stream) (error "~a" (list object stream))))))`;

const call = (definition, form, text) => [`${definition} (call ${form})`, JSON.stringify(text)];

lispCases(
  "a frame is a call",
  [
    call('(defun f (a &optional b c) (error "~a" (list a b c)))', "(f 1 2)", "(F 1 2)"),
    call('(defun f (&key a b) (error "~a" (list a b)))', "(f :b 2)", "(F :B 2)"),
    call('(defun (setf f) (new x) (error "~a" (list new x)))', "(setf (f 1) 2)", "((SETF F) 2 1)"),
    call(
      '(defmethod g :before ((a box) (b (eql :k))) (error "")) (defmethod g (a b) (list a b))',
      "(g (make-instance 'box) :k)",
      "((METHOD G :BEFORE (BOX (EQL :K))) #<BOX {0001}> :K)",
    ),
    call(
      "",
      "(stop (make-list 99) (make-bad))",
      "(STOP (NIL NIL NIL NIL NIL NIL ...) #<unprintable>)",
    ),
    call("", "(find-if (opaque 'oddp) 5 :start 1)", "(FIND-IF ODDP 5 :START 1)"),
    call(
      '(defmacro m (x) (error "~a" x))',
      "(macroexpand '(m 1))",
      "((MACRO-FUNCTION M) (M 1) NIL)",
    ),
    call("", "(stop '#1=(1 . #1#))", "(STOP #1=(1 . #1#))"),
    call("", "(stop (make-string 99 :initial-element #\\x))", `(STOP "${"x".repeat(59)}...)`),
    ...[
      "(CAR 5)",
      "(+ 1 NIL)",
      "(/ 1 0)",
      "(AREF #(1) 4)",
      "(GETHASH 1 2)",
      '(SUBSEQ "abc" 2 9)',
      '(PARSE-INTEGER "x" :RADIX 8)',
      "(STRING-UPCASE 5)",
      "(MAX 2 NIL)",
      "(FIND 1 5)",
      "(POSITION 1 5)",
      "(MEMBER :A 5)",
      "(ASSOC :A 5)",
    ].map((text) => call("", text.replace(/ ([^ )]+\)?)\)$/, " (opaque $1))"), text)),
  ],
  SETUP,
);

lispCases("a frame has the variables that are in scope", [
  [
    `(defun f (n) (let ((h 1) (z #c(1d0 2d0)))
       (declare (type (unsigned-byte 64) h) (type (complex double-float) z))
       (dotimes (i n) (setf h (ldb (byte 64 0) (* h 4294967291)) z (* z z)))
       (error "~a ~a" h z))) (variables (f 2))`,
    "((N . 2) (H . 18446744030759878681) (Z . #C(-7.0d0 -24.0d0)))",
  ],
  [
    `(defun f (x) (let ((half (* 0.5d0 (the fixnum x))) (big (> x 1)) (k 7) (s "s"))
       (opaque x) (error "~a" (list half big k s)))) (variables (f 4))`,
    '((X . 4) (HALF . 2.0d0) (BIG . T) (K . 7) (S . "s"))',
  ],
  [
    `(defun f (x) (let ((x (opaque 2))) (opaque x) (opaque x)) (error "")) (variables (f 1))`,
    "((X . 1))",
  ],
  [
    `(defun f (x) (let ((x (opaque (1+ x)))) (opaque x) (error ""))) (variables (f 1))`,
    "((X . 2))",
  ],
  [
    `(defun f (n) (opaque (lambda (&rest more) (error "~a" (list n more))))) (variables (funcall (f 1) 2))`,
    "((N . 1) (MORE 2))",
  ],
  [
    `(defun f (n stop) (let ((m (1+ n))) (when stop (error "")) (* m m)))
     (dotimes (i 300000) (f i nil)) (subseq (variables (f 3 t)) 0 2)`,
    "((N . 3) (STOP . T))",
  ],
  [
    `(defun f (x) (error "~a" x))
     (at-error (frames) (f 4) (cleat-internals:evaluate-in-frame '(* x x) (first frames)))`,
    "16",
  ],
]);

describe("a report shows no password", () => {
  test.each([
    [
      "(defun main (spec) (clsql:connect spec :database-type :none))",
      `(main '("h" "d" "u" "tiger"))`,
    ],
    [
      '(defun main (password other) (error "~a" (length (list password other))))',
      '(main "tiger" (list "tiger"))',
    ],
    [
      '(defun main (&rest options) (error "~a" (length options)))',
      '(main :password "tiger" \'(:db-password "tiger"))',
    ],
    ['(defun main (url) (error "~a" (length url)))', '(main "postgresql://u:tiger@h/d")'],
  ])("%s", (definition, form) => {
    writeFileSync(join(folder, "secret.lisp"), `${definition}\n${form}`);
    const { stderr } = runCleat(folder, ["secret.lisp"]);
    expect(stderr).toMatch(/\(MAIN .*#<hidden>/);
    expect(stderr).not.toContain("tiger");
  });

  test("that was given to CONNECT earlier", () => {
    const source = `(defun main (spec) (ignore-errors (clsql:connect spec :database-type :postgresql))
                      (error "~a" (length spec)))
                    (main (list "${folder}" "d" "u" (reverse "regit")))`;
    const { stderr } = runCleat(folder, ["-e", source]);
    expect(stderr).toMatch(/\(MAIN .* "u" #<hidden>\)\)/);
    expect(stderr).not.toContain("tiger");
  });

  test("in its line of source", () => {
    const { stderr } = runCleat(folder, [
      "-e",
      `(clsql:connect '("h" "d" "u" "tiger") :database-type :none)`,
    ]);
    expect(stderr).toContain('"u" "*****")');
    expect(stderr).not.toContain("tiger");
  });
});

describe("a host that catches many errors", () => {
  test("has the arguments of the first few, and the names of the rest", () => {
    const lisp = createLisp();
    lisp.eval('(defun check (n) (error "Bad ~a" n)) (defun other (n) (error "Worse ~a" n))');
    const framesOf = (name, n) => {
      try {
        lisp.call(name, n);
      } catch ({ frames }) {
        return frames;
      }
    };
    const all = Array.from({ length: 300 }, (_, n) => framesOf("check", n)[0]);
    expect(all.slice(0, 3)).toEqual(["(CHECK 0)", "(CHECK 1)", "(CHECK 2)"]);
    expect(all.filter((text) => text === "CHECK").length).toBeGreaterThan(270);
    expect(framesOf("other", 1)).toEqual(["(OTHER 1)"]);
  });

  test("does not wait for those of a deep recursion through itself", () => {
    const lisp = createLisp();
    lisp.define("host-call", (callback) => callback());
    lisp.eval(
      '(defun down (n) (if (= n 0) (error "Bottom") (host-call (lambda () (down (1- n))))))',
    );
    let innermost;
    lisp.define("host-try", (callback) => {
      try {
        callback();
      } catch ({ frames }) {
        innermost = frames[0];
      }
    });
    lisp.eval(
      "(defun deep (n) (if (= n 0) (host-try (lambda () (down 0))) (host-call (lambda () (deep (1- n))))))",
    );
    lisp.call("deep", 60);
    expect(innermost).toBe("DOWN");
    lisp.call("deep", 1);
    expect(innermost).toBe("(DOWN 0)");
  });

  test("has them again as time passes, however many kinds there are", () => {
    const ration = new Ration();
    const allowed = (kindOf, now) =>
      Array.from({ length: 100 }, (_, n) => ration.allows(kindOf(n), now)).filter(Boolean).length;
    expect([allowed(() => "same", 0), allowed(String, 0), allowed(String, 10_000)]).toEqual([
      3, 17, 2,
    ]);
    expect(allowed(() => "same", 1e9)).toBe(3);
  });
});

test("a LispError has the calls, and keeps the names in its backtrace", () => {
  const lisp = createLisp();
  lisp.eval("(defmethod price ((item string) count) (* item count))");
  expect(() => lisp.call("price", "tea", 3)).toThrow(
    expect.objectContaining({
      frames: ['(* "tea" 3)', '((METHOD PRICE (STRING T)) "tea" 3)'],
      backtrace: ["PRICE"],
    }),
  );
});
