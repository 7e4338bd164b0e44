import { lispCases } from "../../../support/lisp.ts";

lispCases("control, lists and symbols", [
  [`(uiop:nest (let ((a 1))) (let ((b 2))) (+ a b))`, `3`],
  [`(list (uiop:if-let (a 1) a 2) (uiop:if-let ((a 1) (b nil)) (list a b) :no))`, `(1 :NO)`],
  [
    `(uiop:while-collecting (odd even) (dotimes (n 5) (if (oddp n) (odd n) (even n))))`,
    `(1 3), (0 2 4)`,
  ],
  [`(let ((items (list 1))) (uiop:appendf items '(2) '(3)) items)`, `(1 2 3)`],
  [
    `(list (uiop:length=n-p '(1 2) 2) (uiop:length=n-p '(1 2) 1) (uiop:length=n-p '(1) 2))`,
    `(T NIL NIL)`,
  ],
  [`(uiop:remove-plist-keys '(:a :c) '(:a 1 :b 2 :c 3 :a 4))`, `(:B 2)`],
  [`(uiop:symbol-call :cl '#:+ 1 2)`, `3`],
  [`(uiop:find-symbol* :absent :no-such-package nil)`, `NIL, NIL`],
  [
    `(list (uiop:call-function '(+ 1) 2) (uiop:call-function "1+" 2) (uiop:call-function :k 2))`,
    `(3 3 :K)`,
  ],
  [`(uiop:access-at '(a (:k (x y))) '(1 :k second))`, `Y`],
  [
    `(uiop:parse-body '("Text" (declare (special a)) a) :documentation t)`,
    `(A), ((DECLARE (SPECIAL A))), "Text"`,
  ],
  [`(uiop:featurep '(:and :common-lisp (:not (:or :absent))))`, `T`],
  [`(uiop:with-muffled-conditions ('(warning)) (warn "Unseen.") :quiet)`, `:QUIET`],
]);

lispCases("strings and versions", [
  [`(uiop:split-string "a b  c")`, `("a" "b" "" "c")`],
  [`(uiop:split-string "a.b.c.d" :separator "." :max 3)`, `("a.b" "c" "d")`],
  [`(uiop:split-string ",a," :separator ",")`, `("" "a" "")`],
  [`(uiop:split-string "")`, `NIL`],
  [`(uiop:strcat "a" nil (char "b" 0) "c")`, `"abc"`],
  [`(list (uiop:string-prefix-p "ab" "abc") (uiop:string-prefix-p "abcd" "abc"))`, `(T NIL)`],
  [`(list (uiop:string-suffix-p "abc" "bc") (uiop:string-suffix-p "c" "bc"))`, `(T NIL)`],
  [`(map 'list #'char-code (uiop:stripln (uiop:strcat "a" uiop:+lf+ uiop:+crlf+)))`, `(97 10)`],
  [`(uiop:frob-substrings "one two one" '("one" "w") "_")`, `"_ t_o _"`],
  [`(list (uiop:parse-version "1.20.3") (uiop:parse-version "1.x"))`, `((1 20 3) NIL)`],
  [
    `(list (uiop:version< "1.9" "1.10") (uiop:version< "1.0" "1") (uiop:version<= "2" "2"))`,
    `(T NIL T)`,
  ],
  [`(uiop:next-version "1.9")`, `"1.10"`],
]);
