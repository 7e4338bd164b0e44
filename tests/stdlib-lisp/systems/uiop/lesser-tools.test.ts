import { lispCases, signals } from "../../../support/lisp.ts";

lispCases("timestamps, quoting, locations and packages", [
  [`(list (uiop:timestamp< t 1) (uiop:timestamp< 1 nil) (uiop:latest-timestamp 1 3 t))`, "(T T 3)"],
  [String.raw`(uiop:escape-windows-token "a \"b\\")`, String.raw`"\"a \\\"b\\\\\""`],
  [`(uiop:resolve-location '("/a" "b" "c.txt"))`, `#P"/a/b/c.txt"`],
  [`(uiop:resolve-location '(:root "b") :ensure-directory t)`, `#P"/b/"`],
  [`(uiop:version-deprecation "1.3" :style-warning "1.2")`, ":WARNING"],
  [
    `(progn (uiop:with-deprecation (:error) (defun old () 1)) (old))`,
    signals("uiop:deprecated-function-error"),
  ],
  [
    `(uiop:package-definition-form (uiop:ensure-package :made :use '(:cl) :export '(#:b #:a)))`,
    `(DEFPACKAGE "MADE" (:USE "COMMON-LISP") (:EXPORT "A" "B"))`,
  ],
  [
    `(let ((symbol (uiop:intern* :a :made)))
       (uiop:rehome-symbol symbol (make-package :new-home))
       (list (uiop:symbol-package-name symbol) (nth-value 1 (find-symbol "A" :made))))`,
    `("NEW-HOME" :EXTERNAL)`,
  ],
  [`(uiop:unreify-simple-sexp (uiop:reify-simple-sexp '(a #(1 :b) "c")))`, `(A #(1 :B) "c")`],
  [`(uiop:create-image "x" nil)`, signals("uiop:not-implemented-error")],
]);
