;;;; BIT and SBIT with one subscript, as primitives that the compiler puts inline.

(in-package :cleat-core)

(defun fixed-call-form (operator arguments count)
  (and (= (length arguments) count) `(funcall #',operator ,@arguments)))

(define-call-rewrite bit (arguments) (fixed-call-form 'bit-at arguments 2))
(define-call-rewrite sbit (arguments) (fixed-call-form 'sbit-at arguments 2))
(define-call-rewrite (setf bit) (arguments) (fixed-call-form '(setf bit-at) arguments 3))
(define-call-rewrite (setf sbit) (arguments) (fixed-call-form '(setf sbit-at) arguments 3))
