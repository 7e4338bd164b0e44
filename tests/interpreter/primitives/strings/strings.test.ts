import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("making strings", [
  [
    "(list (string 'a) (string #\\b) (string nil) (make-string 2 :initial-element #\\x))",
    `("A" "b" "NIL" "xx")`,
  ],
  ["(string 1)", signals("type-error")],
  ["(make-string 1 :initial-element 1)", signals("type-error")],
  [
    `(let ((s (copy-seq "a😀c")))
       (setf (char s 0) #\\z)
       (list s (length s) (subseq s 1 2) (position #\\c s)))`,
    `("z😀c" 3 "😀" 2)`,
  ],
]);

lispCases("case", [
  [
    `(list (string-upcase "straße é")
           (string-downcase 'abc :start 1)
           (string-capitalize "don't 1st éA"))`,
    `("STRAßE É" "Abc" "Don'T 1st Éa")`,
  ],
  [
    `(let ((s (copy-seq "abcd"))) (list (eq s (nstring-upcase s :start 1 :end 3)) s))`,
    `(T "aBCd")`,
  ],
  ["(nstring-upcase 'a)", signals("type-error")],
  [`(string-upcase "a" :end 2)`, signals("type-error")],
]);

lispCases("trimming", [
  [
    `(list (string-trim " x" " xax ")
           (string-left-trim '(#\\a) "aba")
           (string-right-trim #(#\\A) 'aba)
           (string-trim "a" "aa"))`,
    `("a" "ba" "AB" "")`,
  ],
]);

lispCases("comparison", [
  [
    `(list (string= "a" 'a)
           (string= 'a #\\A)
           (string= "xab" "ab" :start1 1)
           (string-equal "É" "é"))`,
    "(NIL T T T)",
  ],
  [
    `(list (string< "ab" "ac")
           (string< "ab" "ab")
           (string<= "ab" "ab")
           (string> "abc" "ab")
           (string/= "a" "a"))`,
    "(1 NIL 2 2 NIL)",
  ],
  [
    `(list (string-lessp "a_" "aB")
           (string-not-equal "xa" "B" :start1 1)
           (string-not-lessp "B" "a"))`,
    "(1 1 0)",
  ],
  [`(string< (string (code-char #xfffd)) "😀")`, "0"],
  [`(string= "a" "a" :start2 2)`, signals("type-error")],
  [`(string= "a" 1)`, signals("type-error")],
]);
