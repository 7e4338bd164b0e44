import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { listingOf, withoutSupportMarks } from "../../../../interpreter/compiler/emit/listing.ts";
import { evaluate, kernel } from "../../../support/lisp.ts";

const FUNCTIONS = [
  "(defun square (x) (* x x))",
  "(defun fib (n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))",
  "(defun last-pair (list) (if (consp (cdr list)) (last-pair (cdr list)) list))",
  "(defun total (list) (let ((sum 0)) (dolist (x list sum) (incf sum x))))",
  "(defun kind (c) (case c ((#\\a #\\e) :vowel) (#\\Space :blank) (t :other)))",
  "(defun greet (name &key (times 1)) (dotimes (i times) (print name)))",
  "(defun counter () (let ((count 0)) (lambda () (incf count))))",
  "(defun quietly (f) (let ((*print-pretty* nil)) (funcall f)))",
  `(defun norm (x y)
  (declare (double-float x y))
  (sqrt (+ (* x x) (* y y))))`,
  `(defun mix (h)
  (declare (type (unsigned-byte 64) h))
  (ldb (byte 64 0) (* (logxor h (ash h -33)) 31)))`,
  `(defun rotate (x)
  (declare (type (unsigned-byte 32) x))
  (ldb (byte 32 0) (logior (ash x 5) (ash x -27))))`,
  `(defun holds (tree item)
  (labels ((walk (x)
             (when (eq x item) (return-from holds t))
             (when (consp x) (walk (car x)) (walk (cdr x)))))
    (walk tree)))`,
  `(defun show-signs (numbers)
  (loop for n of-type (signed-byte 8) in numbers
        do (cond ((< n 0) (princ "-")) ((> n 0) (princ "+")) (t (princ n)))))`,
  "(defun halves (n) (multiple-value-bind (q r) (floor n 2) (values r q)))",
];

function codeOf(source: string): string {
  const { evaluateStream, streams } = kernel();
  const name = evaluate(source);
  return String(evaluateStream(streams.stringInputStream(`#'${name}`), "")[0]);
}

/** As esbuild prints it, which keeps no needless parentheses, and regroups `a || (b || c)` too. */
const reprinted = (code: string) =>
  transformSync(`f(${code})`, { minifyWhitespace: true, minifySyntax: true }).code;

test("the listings of small functions", async () => {
  const sections = FUNCTIONS.map((source) => {
    const comment = source.replace(/^/gm, "// ");
    return `${comment}\n${listingOf(codeOf(source))}\n`;
  });
  await expect(sections.join("\n")).toMatchFileSnapshot("listings.txt");
});

test("a listing parses as the code that it shows, for every function of the library", () => {
  const { evaluateStream, streams } = kernel();
  const source = `(coerce (loop for name being the external-symbols of :cl
                                when (and (fboundp name) (not (special-operator-p name)))
                                  collect (or (macro-function name) (fdefinition name)))
                          'vector)`;
  const library = evaluateStream(streams.stringInputStream(source), "")[0].map(String);
  const codes = [
    ...FUNCTIONS.map(codeOf),
    ...library.filter((code) => code.startsWith("function L_")),
  ];
  expect(codes.length).toBeGreaterThan(500);
  expect(
    codes
      .filter((code) => reprinted(listingOf(code)) !== reprinted(withoutSupportMarks(code)))
      .slice(0, 1),
  ).toEqual([]);
}, 120_000);
