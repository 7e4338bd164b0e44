;;;; trivial-macroexpand-all, over Cleat's own code walker.

(defpackage #:trivial-macroexpand-all
  (:use #:common-lisp)
  (:export #:macroexpand-all))

(in-package :trivial-macroexpand-all)

(defun macroexpand-all (form &optional environment)
  "FORM with every macro expanded, and T twice: this is supported, and so is ENVIRONMENT."
  (values (cltl2:macroexpand-all form environment) t t))
