;;;; The system trivial-garbage: EXT's weak pointers, weak tables and finalizers.

(in-package :cleat-core)

(defpackage #:trivial-garbage
  (:use #:common-lisp)
  (:nicknames #:tg)
  (:import-from #:ext #:cancel-finalization #:finalize #:hash-table-weakness #:make-weak-pointer
                #:weak-pointer-p)
  (:export #:cancel-finalization #:finalize #:gc #:hash-table-weakness #:make-weak-hash-table
           #:make-weak-pointer #:weak-pointer-p #:weak-pointer-value))

(setf (definition :trivial-garbage :built-in-system) #'values)

(in-package :trivial-garbage)

(defun weak-pointer-value (pointer)
  "The object that POINTER points to, or NIL once it has been collected."
  (values (ext:weak-pointer-value pointer)))

(defun make-weak-hash-table (&rest options &key weakness weakness-matters &allow-other-keys)
  "Like MAKE-HASH-TABLE. An entry lasts while its :KEY, :VALUE, :KEY-AND-VALUE or :KEY-OR-VALUE is
otherwise alive, as WEAKNESS says."
  (declare (ignore weakness weakness-matters))
  (apply #'make-hash-table :allow-other-keys t options))

(defun gc (&key full verbose)
  "Collect garbage, and run the finalizers that are due."
  (declare (ignore verbose))
  (ext:gc :full full))
