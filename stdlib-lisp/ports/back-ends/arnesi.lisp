;;;; Arnesi's own package for the metaobject protocol, whose names its code walker calls.

(in-package #:cl-user)

(eval-when (:compile-toplevel :load-toplevel :execute)
  (let ((package (find-package '#:it.bese.arnesi.mopp)))
    (dolist (own (loop for symbol being the external-symbols of package collect symbol))
      (let ((standard (or (find-symbol (symbol-name own) '#:mop)
                          (find-symbol (symbol-name own) '#:common-lisp))))
        (when standard
          (unintern own package)
          (import standard package)
          (export standard package))))))

(defun it.bese.arnesi.mopp:slot-definition-documentation (slot)
  (documentation slot t))
