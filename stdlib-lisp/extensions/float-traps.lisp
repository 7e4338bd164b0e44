;;;; Masking the traps of floating-point arithmetic.

(in-package :cleat-core)

(defun trap-conditions (traps)
  (loop for trap in (if (listp traps) traps (list traps))
        append (ecase trap
                 ((t) '(floating-point-overflow floating-point-invalid-operation division-by-zero))
                 ((:overflow floating-point-overflow) '(floating-point-overflow))
                 ((:invalid floating-point-invalid-operation) '(floating-point-invalid-operation))
                 ((:divide-by-zero division-by-zero) '(division-by-zero))
                 ((:underflow :inexact :denormalized-operand floating-point-underflow
                   floating-point-inexact)
                  '()))))

(defmacro ext:with-float-traps-masked (traps &body body)
  "Run BODY, in which arithmetic gives an infinity or a NaN in place of signalling. TRAPS is T, or
a list of :OVERFLOW, :INVALID and :DIVIDE-BY-ZERO. Cleat never traps :UNDERFLOW or :INEXACT."
  `(let ((*masked-traps* (union ',(trap-conditions traps) *masked-traps*)))
     ,@body))

(defun ext:trap-fpe (condition flag)
  "Turn the trap of CONDITION on or off. That is a condition's name, T for all, or a number that
this returned. LAST changes nothing. Return a number for the traps that are now on."
  (let* ((all (trap-conditions t))
         (named (typecase condition
                  (integer (loop for trap in all
                                 for bit from 0
                                 when (logbitp bit condition) collect trap))
                  ((member last :last) '())
                  (t (trap-conditions condition)))))
    (setf *masked-traps* (funcall (if flag #'set-difference #'union) *masked-traps* named))
    (loop for trap in all
          for bit from 0
          unless (member trap *masked-traps*) sum (ash 1 bit))))
