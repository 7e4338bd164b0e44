import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("integers cross the fixnum boundary exactly", [
  ["(+ 9007199254740991 1)", "9007199254740992"],
  ["(+ 9007199254740991 2)", "9007199254740993"],
  ["(- -9007199254740991 1)", "-9007199254740992"],
  ["(eql (- 9007199254740993 2) 9007199254740991)", "T"],
  ["(* 94906267 94906267)", "9007199515875289"],
  ["(* 0 -1)", "0"],
  ["(eql 0.0 (float (* 0 -1)))", "T"],
  ["(* 0 (expt 10 30))", "0"],
  ["(- (expt 2 64))", "-18446744073709551616"],
  ["(list (+) (*) (gcd) (lcm) (- 5) (/ 4) (1+ 1/2) (1- 0.5))", "(0 1 0 1 -5 1/4 3/2 -0.5)"],
  ["(funcall #'+ 1 2 3 4.0)", "10.0"],
  ["(+ 'a)", signals("type-error")],
  ['(* 1 2 "3")', signals("type-error")],
]);

lispCases("ratios stay in lowest terms", [
  ["(/ 6 -4)", "-3/2"],
  ["(/ 6 3)", "2"],
  ["(/ 0 -5)", "0"],
  ["(+ 1/6 1/3)", "1/2"],
  ["(- 1/2 1/2)", "0"],
  ["(* 2/3 3/2)", "1"],
  ["(/ 2/3 -4/9)", "-3/2"],
  [
    "(+ 1/9007199254740881 1/9007199254740847)",
    "18014398509481728/81129638414604375852779791466207",
  ],
  ["(/ (expt 6 40) (expt 10 30))", "12449449430074295092224/931322574615478515625"],
  ["(list (numerator -3/6) (denominator -3/6) (denominator 7))", "(-1 2 1)"],
  ["(/ 1 0)", signals("division-by-zero")],
  ["(/ 1/2 0)", signals("division-by-zero")],
  ["(numerator 0.5)", signals("type-error")],
]);

lispCases("floats are contagious, and trap", [
  ["(+ 1/2 0.25)", "0.75"],
  ["(+ 0.1 0.1d0)", "0.20000000149011612d0"],
  ["(* 0 1.5)", "0.0"],
  ["(- 0.0)", "-0.0"],
  ["(+ 16777217 0.0)", "1.6777216e7"],
  ["(/ 1.0 3)", "0.33333334"],
  ["(* 1e-30 1e-30)", "0.0"],
  ["(* 1e30 1e30)", signals("floating-point-overflow")],
  ["(+ most-positive-double-float most-positive-double-float)", signals("floating-point-overflow")],
  ["(+ 1.0 (expt 10 50))", signals("floating-point-overflow")],
  ["(/ 1.0 0)", signals("division-by-zero")],
  ["(/ 1d0 -0d0)", signals("division-by-zero")],
  ["(/ 0.0 0.0)", signals("floating-point-invalid-operation")],
  [
    `(handler-case (/ 7 0) (arithmetic-error (e) (list (arithmetic-error-operation e)
       (arithmetic-error-operands e))))`,
    "(/ (7 0))",
  ],
]);

lispCases("complexes", [
  ["(complex 1 0)", "1"],
  ["(complex 1.0)", "#C(1.0 0.0)"],
  ["(complex 1 2d0)", "#C(1.0d0 2.0d0)"],
  ["(* #c(0 1) #c(0 1))", "-1"],
  ["(* #c(1d0 2d0) #c(3d0 4d0))", "#C(-5.0d0 10.0d0)"],
  ["(+ #c(1 2) 1.0)", "#C(2.0 2.0)"],
  ["(- #c(1 2) #c(0 2))", "1"],
  ["(/ #c(1 2) #c(3 4))", "#C(11/25 2/25)"],
  ["(/ #c(1d300 1d300) #c(1d300 1d300))", "#C(1.0d0 0.0d0)"],
  ["(/ #c(1 2) 0)", signals("division-by-zero")],
  [
    "(list (conjugate #c(1 2)) (realpart #c(1 2)) (imagpart 3) (imagpart -1.5))",
    "(#C(1 -2) 1 0 -0.0)",
  ],
  [
    "(list (abs #c(3 4)) (abs -1/2) (abs -0.0) (signum #c(3 4)) (signum -2.5) (signum -7/2))",
    "(5.0 1/2 0.0 #C(0.6 0.8) -1.0 -1)",
  ],
]);

lispCases("comparison is exact", [
  ["(= 9007199254740993 9007199254740992d0)", "NIL"],
  ["(< 9007199254740992d0 9007199254740993)", "T"],
  ["(list (= 1/10 0.1) (< 1/10 0.1) (= 1/2 0.5) (> 1/3 0.3333333333333333d0))", "(NIL T T T)"],
  ["(< 1e38 (expt 10 400))", "T"],
  [
    "(list (= 0.0 -0.0) (= #c(1.0 0.0) 1) (/= 1 2 1) (/= 1 2 3) (<= 1 1 2) (> 3 2 2))",
    "(T T NIL T T NIL)",
  ],
  ["(list (max 1 2.0 3/2) (min 1 1.0) (max 5))", "(2.0 1 5)"],
  ["(< #c(1 2) 3)", signals("type-error")],
  [
    "(list (zerop #c(0.0 0.0)) (plusp 1/2) (minusp -0.0) (oddp -3) (evenp (expt 2 70)))",
    "(T T NIL T T)",
  ],
  ["(oddp 1.0)", signals("type-error")],
]);

lispCases("divisors and roots", [
  ["(list (gcd -12 18) (gcd 0 -5) (lcm -4 6) (lcm 0 3) (gcd 91 -49 14))", "(6 5 12 0 7)"],
  ["(gcd (1- (expt 2 600)) (1- (expt 2 420)))", "1152921504606846975"],
  [
    "(list (isqrt 0) (isqrt 15) (isqrt 9007199136250224) (isqrt (1- (expt 10 60))))",
    "(0 3 94906264 999999999999999999999999999999)",
  ],
  ["(isqrt -1)", signals("type-error")],
]);

lispCases("division to a whole quotient", [
  ["(floor -7 2)", "-4, 1"],
  ["(ceiling 7 2)", "4, -1"],
  ["(truncate -7 2)", "-3, -1"],
  [
    "(list (round 5 2) (round 7 2) (round -5 2) (round 2.5) (round -3.5) (round 1/2))",
    "(2 4 -2 2 -4 0)",
  ],
  ["(floor (expt 10 30) -7)", "-142857142857142857142857142858, -6"],
  ["(round (+ (expt 2 70) 2) 4)", "295147905179352825856, 2"],
  ["(floor -5 (expt 2 70))", "-1, 1180591620717411303419"],
  ["(floor 7/2 1/3)", "10, 1/6"],
  ["(floor -5.5)", "-6, 0.5"],
  ["(floor 1.0 0.1)", "10, 0.0"],
  ["(truncate 1e20)", "100000002004087734272, 0.0"],
  ["(round 7/2 1d0)", "4, -0.5d0"],
  ["(ffloor 5 2)", "2.0, 1"],
  ["(ftruncate -0.5)", "-0.0, -0.5"],
  ["(fceiling 2.5d0)", "3.0d0, -0.5d0"],
  [
    "(list (mod -7 2) (rem -7 2) (mod 7 -2) (rem -4 2) (mod 5.5 -2) (mod 7/2 1))",
    "(1 -1 -1 0 -0.5 1/2)",
  ],
  ["(floor 1 0)", signals("division-by-zero")],
  ["(mod 1 0)", signals("division-by-zero")],
  ["(floor 1.0 0)", signals("division-by-zero")],
  ["(floor #c(1 2))", signals("type-error")],
]);

lispCases("a real added to a complex has an imaginary part of zero", [
  ["(+ 2 #c(1.0 -0.0))", "#C(3.0 0.0)"],
  ["(+ #c(1.0 -0.0) 2d0)", "#C(3.0d0 0.0d0)"],
]);
