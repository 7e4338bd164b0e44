import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("a double to an integer power", [
  [
    "(list (expt 10d0 -5) (expt 10d0 -5d0) (expt 1.1d0 100))",
    "(1.0d-5 1.0d-5 13780.61233982238d0)",
  ],
  [
    "(list (expt -2d0 -3) (expt -0d0 3) (expt 1d-200 5) (expt 1d300 0))",
    "(-0.125d0 -0.0d0 0.0d0 1.0d0)",
  ],
  ["(expt 10d0 309)", signals("floating-point-overflow")],
  [
    `(loop for base in '(10d0 1.05d0 -0.7d0 3.14159d0)
           append (loop for power from -300 to 300
                        unless (= (expt base power) (float (expt (rational base) power) 1d0))
                          collect (list base power)))`,
    "NIL",
  ],
]);
