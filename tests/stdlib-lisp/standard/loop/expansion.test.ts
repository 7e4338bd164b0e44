import { lispCases } from "../../../support/lisp.ts";

lispCases("control", [
  ["(let ((n 0)) (loop (when (> (incf n) 2) (return n))))", "3"],
  [
    `(loop named outer for x in '(1 2) do
       (loop for y in '(3) do (return-from outer (list x y))))`,
    "(1 3)",
  ],
  ["(block nil (loop named other do (return 1)) 2)", "1"],
  ["(loop for x from 1 do (when (> x 2) (loop-finish)) collect x)", "(1 2)"],
  [
    `(let (log) (loop initially (push 1 log) for x in '(2) do (push x log) finally
       (push 3 log)) log)`,
    "(3 2 1)",
  ],
  [
    "(list (loop for x in '(1 2) always (plusp x)) (loop for x in '(1 2) never (evenp x)))",
    "(T NIL)",
  ],
  ["(loop for x in '(1 2 4) thereis (and (evenp x) x))", "2"],
  ["(loop for x in '(1 2 3) until (= x 3) collect x)", "(1 2)"],
  ["(loop for x in '(1) return (values x 2))", "1, 2"],
]);

lispCases("conditionals", [
  [
    `(loop for x below 6 if (evenp x) collect x and collect :even else when
       (> x 3) collect :big)`,
    "(0 :EVEN 2 :EVEN 4 :EVEN :BIG)",
  ],
  [
    "(loop for x below 4 when (evenp x) when (> x 0) collect x end and collect :even)",
    "(:EVEN 2 :EVEN)",
  ],
  [
    `(let ((it :outer)) (loop for x in '(1 nil) when x collect it and collect it else
       collect it))`,
    "(1 :OUTER :OUTER)",
  ],
  ["(loop for x in '(nil 2) when x return it)", "2"],
]);

lispCases("a long form before a stepped variable", [
  [
    `(loop for x = (list 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25
       26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48) for y = 1 then
       (+ y (car x)) repeat 3 collect y)`,
    "(1 2 3)",
  ],
]);
