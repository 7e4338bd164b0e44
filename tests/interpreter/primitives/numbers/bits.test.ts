import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("logical operations", [
  ["(list (logand) (logior) (logxor) (logeqv) (lognot 0))", "(-1 0 0 -1 -1)"],
  ["(logand #xFFFFFFFFFF -256)", "1099511627520"],
  ["(logior (expt 2 31) (expt 2 52) 1)", "4503601774854145"],
  ["(logxor -1 9007199254740991)", "-9007199254740992"],
  ["(logand -9007199254740991 -2)", "-9007199254740992"],
  ["(logand (1- (expt 2 100)) 12345)", "12345"],
  [
    `(list (lognand 12 10) (lognor 12 10) (logandc1 12 10) (logandc2 12 10) (logorc1 12 10)
       (logorc2 12 10))`,
    "(-9 -15 2 4 -5 -3)",
  ],
  [
    `(loop for op in (list boole-clr boole-set boole-1 boole-2 boole-c1 boole-c2 boole-and
       boole-ior boole-xor boole-eqv boole-nand boole-nor boole-andc1 boole-andc2 boole-orc1
       boole-orc2) collect (logand 15 (boole op 12 10)))`,
    "(0 15 12 10 3 5 8 14 6 9 7 1 2 4 11 13)",
  ],
  ["(boole 16 1 1)", signals("type-error")],
  ["(logand 1.0)", signals("type-error")],
]);

lispCases("counting and testing", [
  [
    `(mapcar #'integer-length (list 0 -1 255 -256 256 (expt 2 32) (1- (expt 2 53)) (- (expt 2
       300)) (expt 2 5000)))`,
    "(0 0 8 8 9 33 53 300 5001)",
  ],
  ["(mapcar #'logcount (list 0 -1 -8 #xFFFFFFFFF (1- (expt 2 200))))", "(0 0 3 36 200)"],
  [
    "(list (logbitp 32 (expt 2 32)) (logbitp 100 -1) (logbitp (expt 10 30) 5) (logtest 1 2))",
    "(T T NIL NIL)",
  ],
  ["(logbitp -1 0)", signals("type-error")],
]);

lispCases("shifts", [
  [
    "(list (ash 1 53) (ash -1 -100) (ash 5 -1) (ash -5 -1) (ash (expt 2 100) -98))",
    "(9007199254740992 -1 2 -3 4)",
  ],
  ["(list (ash 0 (expt 10 30)) (ash -7 (- (expt 10 30))))", "(0 -1)"],
  ["(ash 1 (expt 10 12))", signals("arithmetic-error")],
  ["(expt 3 (expt 10 12))", signals("arithmetic-error")],
  ["(expt #c(1 1) (expt 10 30))", signals("arithmetic-error")],
  ["(ldb (byte (expt 10 12) 0) -1)", signals("arithmetic-error")],
]);

lispCases("bytes", [
  ["(list (byte-size (byte 3 4)) (byte-position (byte 3 4)))", "(3 4)"],
  [
    `(list (ldb (byte 8 8) #x1234) (ldb (byte 64 0) -1) (ldb (byte 0 0) -1) (ldb (byte 4 200)
       -1))`,
    "(18 18446744073709551615 0 15)",
  ],
  [
    "(list (dpb 1 (byte 1 64) 0) (dpb -1 (byte 4 4) 0) (dpb 0 (byte 8 0) -1))",
    "(18446744073709551616 240 -256)",
  ],
  [
    `(list (mask-field (byte 4 4) #xFFF) (deposit-field #xABC (byte 4 4) 0) (ldb-test (byte 1
       0) 2))`,
    "(240 176 NIL)",
  ],
  ["(byte -1 0)", signals("type-error")],
  ["(ldb 3 1)", signals("type-error")],
]);
