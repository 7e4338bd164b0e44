import { lispCases, signals } from "../../../support/lisp.ts";

const setup = `
  (defmacro with-table (&body body)
    \`(let ((*print-pprint-dispatch* (copy-pprint-dispatch nil)) (*print-pretty* t)) ,@body))
  (defun tagger (tag) (lambda (stream object) (declare (ignore object)) (princ tag stream)))`;

lispCases(
  "dispatch tables",
  [
    [
      `(with-table (set-pprint-dispatch 'integer (tagger "i")) (prin1-to-string '(1 a #(2))))`,
      '"(i A #(i))"',
    ],
    [
      `(with-table (set-pprint-dispatch '(eql 1) (tagger "high") 5) (set-pprint-dispatch 'integer (tagger "low") 1) (prin1-to-string '(1 2)))`,
      '"(high low)"',
    ],
    [
      `(with-table (set-pprint-dispatch 'integer (tagger "i")) (set-pprint-dispatch 'integer nil) (prin1-to-string 1))`,
      '"1"',
    ],
    [`(with-table (set-pprint-dispatch 'cons (tagger "c") -100) (prin1-to-string ''a))`, '"c"'],
    [
      "(with-table (set-pprint-dispatch '(cons (eql quote)) nil) (prin1-to-string ''a))",
      '"(QUOTE A)"',
    ],
    [
      `(with-table (set-pprint-dispatch 'integer (tagger "i") 0 (copy-pprint-dispatch)) (prin1-to-string 1))`,
      '"1"',
    ],
    [
      `(with-table (set-pprint-dispatch 'integer (tagger "i")) (write-to-string 1 :pretty nil))`,
      '"1"',
    ],
    [
      "(list (nth-value 1 (pprint-dispatch 1 nil)) (nth-value 1 (pprint-dispatch '(a) nil)))",
      "(NIL T)",
    ],
    [`(with-standard-io-syntax (set-pprint-dispatch 'integer (tagger "i")))`, signals("error")],
    ["(set-pprint-dispatch 'integer nil 'high)", signals("type-error")],
    ["(copy-pprint-dispatch 1)", signals("type-error")],
  ],
  setup,
);
