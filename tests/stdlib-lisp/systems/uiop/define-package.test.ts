import { lispCases } from "../../../support/lisp.ts";

lispCases(
  "DEFINE-PACKAGE",
  [
    [
      `(uiop:define-package :p1 (:use :cl) (:export #:a #:b))
     (uiop:define-package :p2 (:use :cl) (:export #:b #:c))
     (exported :p1)`,
      `("A" "B")`,
    ],
    [
      `(uiop:define-package :mixed (:mix :p2 :p1)) (list (home "A" :mixed) (home "B" :mixed))`,
      `("P1" "P2")`,
    ],
    [
      `(uiop:define-package :again (:use-reexport :p1) (:export #:d))
     (list (exported :again) (home "A" :again))`,
      `(("A" "B" "D") "P1")`,
    ],
    [
      `(uiop:define-package :both (:mix-reexport :p1 :p2))
     (list (exported :both) (home "B" :both))`,
      `(("A" "B" "C") "P1")`,
    ],
    [
      `(uiop:define-package :again (:use :cl) (:export #:e))
     (list (exported :again) (home "A" :again))`,
      `(("E") "P1")`,
    ],
    [
      `(uiop:define-package :hiding (:use :cl :p1) (:shadow #:car)
       (:shadowing-import-from :p2 #:b))
     (list (home "CAR" :hiding) (home "B" :hiding))`,
      `("HIDING" "P2")`,
    ],
    [
      `(uiop:define-package :taker (:use) (:recycle :p2) (:export #:c)) (home "C" :taker)`,
      `"TAKER"`,
    ],
    [
      `(uiop:define-package :early (:use :p1) (:intern #:z))
     (uiop:define-package :p1 (:use :cl) (:export #:a #:b #:z))
     (home "Z" :early)`,
      `"P1"`,
    ],
    [
      `(uiop:define-package :named (:nicknames :alias) (:documentation "Text"))
     (list (package-name :alias) (documentation (find-package :named) t)
       (home "CAR" :named))`,
      `("NAMED" "Text" "COMMON-LISP")`,
    ],
  ],
  `(defun exported (package)
     (sort (loop for name being the external-symbols of package collect (string name)) #'string<))
   (defun home (name package)
     (let ((symbol (find-symbol name package)))
       (and symbol (package-name (symbol-package symbol)))))`,
);
