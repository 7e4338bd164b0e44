import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("conversion rounds once, to even", [
  ["(float 1/3 1d0)", "0.3333333333333333d0"],
  ["(rational (float (+ (expt 2 70) (expt 2 46) 1)))", "1180591761454899658752"],
  ["(rational (float (+ (expt 2 70) (expt 2 46))))", "1180591620717411303424"],
  ["(rational (float (+ 1 (expt 2 -24) (expt 2 -80))))", "8388609/8388608"],
  ["(float (/ (expt 10 400) (1+ (expt 10 399))) 1d0)", "10.0d0"],
  ["(= (float (expt 2 -1074) 1d0) least-positive-double-float)", "T"],
  ["(float (expt 2 -1075) 1d0)", "0.0d0"],
  ["(float 1d0)", "1.0d0"],
  ["(float 1d300 1.0)", signals("floating-point-overflow")],
  ["(float (expt 10 400) 1d0)", signals("floating-point-overflow")],
  ["(float 1 1)", signals("type-error")],
  [
    "(list (rational 0.1) (rational -0.0) (rational 1d20))",
    "(13421773/134217728 0 100000000000000000000)",
  ],
  [
    "(mapcar #'rationalize '(0.1 -0.75 3.14159 1d-5 1e20 2/3))",
    "(1/10 -3/4 9563/3044 1/100000 100000002004087734272 2/3)",
  ],
  ["(rationalize pi)", "245850922/78256779"],
]);

lispCases("taking floats apart", [
  ["(decode-float -6.0)", "0.75, 3, -1.0"],
  ["(decode-float 0d0)", "0.0d0, 0, 1.0d0"],
  ["(integer-decode-float 1d0)", "4503599627370496, -52, 1"],
  ["(integer-decode-float least-positive-single-float)", "1, -149, 1"],
  [
    `(list (scale-float 1.5 3) (scale-float least-positive-double-float 1074) (scale-float
       1.0 -500))`,
    "(12.0 1.0d0 0.0)",
  ],
  ["(scale-float 1.0 200)", signals("floating-point-overflow")],
  [
    "(list (float-sign -0.0) (float-sign -1.0 2.0) (float-digits 1d0) (float-radix 1.0))",
    "(-1.0 -2.0 53 2)",
  ],
  [
    `(list (float-precision 0.0) (float-precision 1.0) (float-precision
       least-positive-double-float))`,
    "(0 24 1)",
  ],
  ["(list single-float-epsilon single-float-negative-epsilon)", "(5.960465e-8 2.9802326e-8)"],
  [
    "(list double-float-epsilon double-float-negative-epsilon)",
    "(1.1102230246251568d-16 5.551115123125784d-17)",
  ],
  [
    "(list most-negative-short-float least-positive-normalized-long-float)",
    "(-3.4028235e38 2.2250738585072014d-308)",
  ],
]);

lispCases("powers and logarithms", [
  [
    "(list (expt 2 100) (expt 2/3 -2) (expt -1 (expt 10 30)) (expt 0 0))",
    "(1267650600228229401496703205376 9/4 1 1)",
  ],
  [
    "(list (expt 0.0 0) (expt 2.0 10) (expt 4 1/2) (expt -2.0 2.0) (expt 2d0 1/2))",
    "(1.0 1024.0 2.0 4.0 1.4142135623730951d0)",
  ],
  [
    "(list (expt #c(1 2) -2) (expt #c(1.0 2.0) 0) (expt -8 1/3) (expt 2 #c(1 1)))",
    "(#C(-3/25 -4/25) #C(1.0 0.0) #C(1.0 1.7320508) #C(1.5384778 1.2779225))",
  ],
  ["(zerop (expt #c(2.0 1.0) -5000))", "T"],
  ["(expt 0 -1)", signals("division-by-zero")],
  ["(expt 0.0 0.0)", signals("arithmetic-error")],
  [
    "(list (exp 0) (exp 1) (exp -1000) (exp #c(0 1)))",
    "(1.0 2.7182817 0.0 #C(0.5403023 0.84147096))",
  ],
  ["(exp 1000)", signals("floating-point-overflow")],
  [
    "(list (log 1) (log 8 2) (log 1000 10) (log 8 2d0) (log -1) (log #c(0 1)))",
    "(0.0 3.0 3.0 3.0d0 #C(0.0 3.1415927) #C(0.0 1.5707964))",
  ],
  [
    "(list (log (expt 10 400)) (log (expt 10 -400)) (log (expt 2 5000) 2))",
    "(921.03406 -921.03406 5000.0)",
  ],
  ["(log 0)", signals("division-by-zero")],
  ["(log 2 1)", signals("division-by-zero")],
  [
    "(list (sqrt 4) (sqrt -4) (sqrt 2d0) (sqrt 1/4) (sqrt -0.0) (sqrt (expt 10 60)))",
    "(2.0 #C(0.0 2.0) 1.4142135623730951d0 0.5 -0.0 1.0e30)",
  ],
  [
    "(list (sqrt #c(-4.0 0.0)) (sqrt #c(-4.0 -0.0)) (sqrt #c(3 4)))",
    "(#C(0.0 2.0) #C(0.0 -2.0) #C(2.0 1.0))",
  ],
]);

lispCases("trigonometry, and its branch cuts", [
  [
    "(list (sin 1) (cos 1d0) (tan 1) (sinh 1) (cosh 1) (tanh 1))",
    "(0.84147096 0.5403023058681398d0 1.5574077 1.1752012 1.5430807 0.7615942)",
  ],
  [
    "(list (sin #c(1 2)) (cos #c(1 2)) (tan #c(1 2)))",
    "(#C(3.1657784 1.959601) #C(2.032723 -3.0518978) #C(0.033812825 1.0147936))",
  ],
  [
    "(list (sinh #c(1 2)) (cosh #c(1 2)) (tanh #c(1 2)))",
    "(#C(-0.48905626 1.4031192) #C(-0.64214814 1.0686074) #C(1.1667362 -0.2434582))",
  ],
  [
    "(list (asin 2) (asin -2) (asin #c(1 2)))",
    "(#C(1.5707964 -1.316958) #C(-1.5707964 1.316958) #C(0.42707857 1.5285709))",
  ],
  [
    "(list (acos 2) (acos -2) (acos #c(1 2)))",
    "(#C(0.0 1.316958) #C(3.1415927 -1.316958) #C(1.1437178 -1.5285709))",
  ],
  [
    "(list (atan #c(0 2)) (atan #c(0 -2)) (atan #c(1 2)))",
    "(#C(1.5707964 0.54930615) #C(1.5707964 -0.54930615) #C(1.3389726 0.4023595))",
  ],
  [
    "(list (asinh #c(0 2)) (asinh #c(0 -2)) (asinh #c(1 2)))",
    "(#C(1.316958 1.5707964) #C(-1.316958 -1.5707964) #C(1.4693518 1.06344))",
  ],
  [
    "(list (acosh 0) (acosh -2) (acosh #c(1 2)))",
    "(#C(0.0 1.5707964) #C(1.316958 3.1415927) #C(1.5285709 1.1437178))",
  ],
  [
    "(list (atanh 2) (atanh -2) (atanh #c(1 2)))",
    "(#C(0.54930615 1.5707964) #C(-0.54930615 1.5707964) #C(0.1732868 1.1780972))",
  ],
  [
    "(list (atan 1 1) (atan 0 -1) (atan -0.0 -1) (atan 1d0 0))",
    "(0.7853982 3.1415927 -3.1415927 1.5707963267948966d0)",
  ],
  ["(list (phase -1) (phase 0) (phase #c(0 1)) (cis 0))", "(3.1415927 0.0 1.5707964 #C(1.0 0.0))"],
  [
    "(mapcar (lambda (f) (funcall f (expt 10 400))) '(atan tanh asinh acosh))",
    "(1.5707964 1.0 921.7272 921.7272)",
  ],
  ["(asinh (- (expt 10 400)))", "-921.7272"],
  ["(atanh 1)", signals("division-by-zero")],
  ["(sinh 1000)", signals("floating-point-overflow")],
  ["(sin 'a)", signals("type-error")],
  ["(atan #c(1 1) 1)", signals("type-error")],
]);
