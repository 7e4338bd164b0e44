import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { evaluate, kernel, lispCases, signals } from "../support/lisp.ts";
import { fileSetup, scratchFolder } from "../support/scratch-files.ts";
import { usePackage } from "./support/targets.ts";

beforeAll(usePackage);

const written = (cases) => cases.map(([form, text]) => [`(sql ${form})`, JSON.stringify(text)]);

lispCases(
  "the text of expressions",
  written([
    ["t nil 1.5 1d20 1d-7 1/4 :a-b 'a-b", "'t' NULL 1.5 1.0e20 1.0e-7 0.25 'A-B' A_B"],
    ["(let ((*print-base* 2) (*print-radix* t) (*print-case* :downcase)) (sql 5 'x))", "'5 X'"],
    ["(coerce '(1 255) '(vector (unsigned-byte 8)))", "X'01FF'"],
    ['[|a;b|] [|a"b|] [a.b-c] [a.*] [|1--|]', '"a;b" "a""b" A.B_C A.* 1__'],
    [`(sql-expression :table "a\\" or \\"b" :attribute "\\"c\\"")`, '"a"" or ""b"."c"'],
    ['[uplike [a] "x"] [== [a] 1] [the \'integer [a]]', "(upper(A) LIKE upper('x')) A = 1 A"],
    ["[- -1] [- 1 -1] [+ [a]] [count] [limit 3]", "(- (-1)) (1 - -1) (+ (A)) COUNT LIMIT 3"],
    [
      "[in [a] #(1 2)] [in [a] 1] [in '([a] [b]) '((1 2))]",
      "(A IN (1,2)) (A IN (1)) ((A,B) IN ((1,2)))",
    ],
    ["[exists [select [a] :from [b]]]", "EXISTS(SELECT A FROM B)"],
    ["[= [a] [select [a] :from [b]]]", "(A = (SELECT A FROM B))"],
    ["[select [a] :from '([b] [b] b) :distinct t :where [and]]", "SELECT  DISTINCT A FROM B"],
    [
      "[select [a] :from [b] :inner-join [c] :on [= [a] [d]] :order-by '([a] :desc) :limit 1 :offset 2]",
      "SELECT A FROM B INNER JOIN C ON (A = D) ORDER BY A DESC LIMIT 1 OFFSET 2",
    ],
  ]),
);

lispCases("mistakes", [
  [`(sql [select [a] :from [b] :order-by '(([a] "; drop table b"))])`, signals("sql-user-error")],
  ["[between 1 2]", signals("sql-user-error", /three operands/)],
  ["(sql-operation 'frobnicate 1)", signals("sql-user-error")],
  ["(select :from [a])", signals("sql-user-error")],
  [`(read-from-string "[]")`, signals("sql-user-error")],
  [`(read-from-string "[a 1]")`, signals("sql-user-error")],
  [`(read-from-string "]")`, signals("reader-error")],
  [`(read-from-string "[a")`, signals("end-of-file")],
  [`(values (read-from-string "#+(or) [1 2 3] 4"))`, "4"],
]);

lispCases(
  "switching the syntax",
  [
    ["(on-after (enable-sql-reader-syntax) (disable-sql-reader-syntax))", "(T NIL)"],
    ["(on-after (locally-enable-sql-reader-syntax) (restore-sql-reader-syntax-state))", "(T NIL)"],
    [
      `(on-after (enable-sql-reader-syntax) (locally-disable-sql-reader-syntax)
                 (restore-sql-reader-syntax-state))`,
      "(T NIL T)",
    ],
    [
      `(on-after (enable-sql-reader-syntax) (setf *readtable* (copy-readtable nil))
                 (enable-sql-reader-syntax))`,
      "(T NIL T)",
    ],
    [
      `(let ((*readtable* (copy-readtable nil)))
         (set-macro-character #\\[ (constantly :mine))
         (enable-sql-reader-syntax)
         (disable-sql-reader-syntax)
         (values (read-from-string "[")))`,
      ":MINE",
    ],
  ],
  `(defmacro on-after (&rest forms)
     \`(let ((*readtable* (copy-readtable nil)))
         (list ,@(loop for form in forms collect \`(progn ,form (not (symbolp (read-from-string "[a]"))))))))`,
);

lispCases(
  "a compiled file",
  [
    [
      `(let ((*readtable* (copy-readtable nil)))
         (load (compile-file (put "query.lisp" *source*) :verbose nil))
         (values (funcall 'compiled-query 7) (symbolp (read-from-string "[a]"))))`,
      `"(T.ID IN (7,'2020-01-01T00:00:00'))", T`,
    ],
  ],
  `${fileSetup(scratchFolder())}
   (defvar *source* "(file-enable-sql-reader-syntax)
                     (defun compiled-query (n) (sql [in [t id] (list n #.(make-time :year 2020))]))")`,
);

test("any text in brackets ends in SQL or in a Lisp error", () => {
  const words =
    '[ [ [ ] ] ] ( ) \' . select in and not - * function slot-value order-by the is null a b "s" 1 nil t :from :where :order-by :limit :desc'.split(
      " ",
    );
  const form = `(handler-case (stringp (sql (eval (read-from-string *text*))))
                  (error (condition) (not (search "JavaScript" (princ-to-string condition)))))`;
  evaluate("(defvar *text*) (setf *error-output* (make-broadcast-stream))");
  const property = fc.property(fc.array(fc.constantFrom(...words), { maxLength: 9 }), (parts) => {
    const { api } = kernel();
    api.lispSymbol("cl-user::*text*").value = api.makeString(`[${parts.join(" ")}]`);
    expect(evaluate(form)).toBe("T");
  });
  fc.assert(property, { numRuns: 400 });
});
