import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("universal time", [
  ["(decode-universal-time 0 0)", "0, 0, 0, 1, 1, 1900, 0, NIL, 0"],
  ["(decode-universal-time 0 1)", "0, 0, 23, 31, 12, 1899, 6, NIL, 1"],
  ["(decode-universal-time 0 -1/2)", "0, 30, 0, 1, 1, 1900, 0, NIL, -1/2"],
  ["(encode-universal-time 0 0 1 4 7 1976 5)", "2414296800"],
  [
    "(decode-universal-time (encode-universal-time 1 2 3 29 2 400000 0) 0)",
    "1, 2, 3, 29, 2, 400000, 1, NIL, 0",
  ],
  [
    `(loop for time from 3000000000 by 1234567 repeat 100
           always (multiple-value-bind (s m h day month year) (decode-universal-time time)
                    (<= (abs (- time (encode-universal-time s m h day month year))) 3600)))`,
    "T",
  ],
  ["(encode-universal-time 0 0 0 1 13 2000)", signals("type-error")],
  ["(decode-universal-time 0 25)", signals("type-error")],
  ["(sleep -1)", signals("type-error")],
  [
    "(let ((start (get-internal-real-time))) (sleep 1/50) (>= (- (get-internal-real-time) start) 19999))",
    "T",
  ],
]);

lispCases("the environment", [
  ["(lisp-implementation-type)", '"Cleat"'],
  ['(ext:getenv "constructor")', "NIL"],
  ['(progn (setf (ext:getenv "CLEAT_TEST") "é") (ext:getenv "CLEAT_TEST"))', '"é"'],
]);
