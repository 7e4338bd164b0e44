import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, kernel, lispCases, signals, tryLisp } from "../../support/lisp.ts";

lispCases(
  "the line and column of a fault",
  [
    ['(place "\n  (a\n (b c)")', "2, 3"],
    ['(place "(a\n \\"b c)\n")', "2, 2"],
    ['(place "(a #| b\n")', "1, 4"],
    ['(place "(a\n  b|c\n")', "2, 4"],
    ['(place "\n )")', "2, 2"],
    ['(place "(a\n  nowhere:b\n)")', "2, 3"],
    ['(place "(a\n . b\n c)")', "2, 2"],
    ['(place "(\\"😀\\" 1/0)")', "1, 6"],
    ["(cleat-core::reader-error-position (make-condition 'error))", "NIL, NIL"],
  ],
  `(defun place (text)
     (handler-case (read-from-string text)
       (error (condition) (cleat-core::reader-error-position condition))))`,
);

lispCases("messages", [
  ['(read-from-string "nowhere:b")', signals("reader-error", /no package named "NOWHERE"/)],
  ['(read-from-string "cl:kar")', signals("reader-error", /COMMON-LISP has no symbol named "KAR"/)],
  ['(read-from-string "cl-user:place")', signals("reader-error", /does not export/)],
  ['(read-from-string "(a\n (b")', signals("end-of-file", /the list at line 2, column 2/)],
]);

const SAMPLES = [
  '(defun f (x &key (y 1.5e3)) "doc \\" x" `(a ,x ,@y . ,(g #\'h)))',
  "#1=(a #2=#(1/2 #1# #c(1 2)) #2# . #1#)",
  "(#\\a #\\Space #*101 #3(x) #2a((1) (2)) #xFF #3r12 #:g :k cl:car |a b|)",
  '(#+(or a (not b)) x #-c y #| z |# #p"a/b" #s(point :x 1) ``(,,a #(,b))) ; end',
];
const PIECES = [..."()#'`,@.\\|\":;=*+-/ 019aAeEsSxr\n\0😀", "#1#", "#1=", "99999999999"];

test("mutated input ends in a value or in one of the reader's conditions", () => {
  evaluate("(defstruct point x) (defvar *text*)");
  const { api } = kernel();
  const edit = fc.tuple(fc.nat(80), fc.nat(2), fc.constantFrom("", ...PIECES));
  const property = fc.property(fc.constantFrom(...SAMPLES), fc.array(edit), (sample, edits) => {
    const letters = [...sample];
    for (const [at, count, piece] of edits) letters.splice(at, count, piece);
    api.CL_USER.intern("*TEXT*").value = api.makeString(letters.join(""));
    // The other types come from constructors that #S, #A and #P call.
    const outcome = tryLisp(`
      (handler-case (let ((*read-eval* nil)) (read-from-string *text*) nil)
        ((or parse-error end-of-file package-error program-error type-error) ()))`);
    expect("failure" in outcome ? outcome.failure.report : outcome.result).toBe("NIL");
  });
  fc.assert(property, { numRuns: 1000, seed: 1 });
});
