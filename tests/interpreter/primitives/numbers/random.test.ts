import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("the first state gives the reference output of MT19937", [
  [
    "(let ((s (make-random-state))) (loop repeat 3 collect (random (expt 2 32) s)))",
    "(3499211612 581869302 3890346734)",
  ],
  [
    "(let ((s (make-random-state))) (loop repeat 8 collect (random 100 s)))",
    "(92 44 95 5 97 58 43 99)",
  ],
  [
    `(let ((s (make-random-state))) (list (random 1.0 s) (random 1d0 s) (random (expt 10 12)
       s)))`,
    "(0.62944734 0.2709540422362653d0 520236447020)",
  ],
  [
    "(let ((s (make-random-state))) (loop repeat 3 collect (random (expt 2 70) s)))",
    "(863579226826544684790 587252256040630236460 1086759966928501321697)",
  ],
  [
    `(let ((s (make-random-state))) (loop repeat 9999 do (random (expt 2 32) s)) (random
       (expt 2 32) s))`,
    "4123659995",
  ],
]);

lispCases("random states", [
  [
    `(let* ((a (make-random-state t)) (b (make-random-state a))) (= (random 1d0 a) (random
       1d0 b)))`,
    "T",
  ],
  [
    "(= (random (expt 2 128) (make-random-state t)) (random (expt 2 128) (make-random-state t)))",
    "NIL",
  ],
  [
    `(let* ((a (make-random-state t)) (b (read-from-string (write-to-string a :readably t))))
       (= (random 1d0 a) (random 1d0 b)))`,
    "T",
  ],
  ["(list (random-state-p *random-state*) (random-state-p 1) (random 1))", "(T NIL 0)"],
  ["(random 0)", signals("type-error")],
  ["(random 1/2)", signals("type-error")],
  ["(random -1.0)", signals("type-error")],
  ["(random 5 nil)", signals("type-error")],
  ["(make-random-state 3)", signals("type-error")],
]);
