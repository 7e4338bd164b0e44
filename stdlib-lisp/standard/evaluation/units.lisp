;;;; Compilation units, which gather undefined names, and the reporting of compiler warnings.

(in-package :cleat-core)

(defvar *warnings-p* nil "Whether the innermost COMPILE or COMPILE-FILE has seen a warning.")
(defvar *failure-p* nil "Whether it has seen one that is more than a style warning.")

(defun note-compiler-warning (warning)
  "Record WARNING and, unless a handler further out muffles it, print it with its place."
  (let ((style (typep warning 'style-warning))
        (muffle (find-restart 'muffle-warning warning)))
    (signal warning)
    (setq *warnings-p* t)
    (unless style
      (setq *failure-p* t))
    (when muffle
      (format *error-output* "~&~@[~a: ~]~:[warning~;style warning~]: ~a~%"
              (compilation-location) style warning)
      (invoke-restart muffle))))

(defun call-noting-warnings (function)
  "Return FUNCTION's value, whether it warned, and whether it failed."
  (let ((*warnings-p* nil)
        (*failure-p* nil))
    (let ((result (handler-bind ((warning #'note-compiler-warning))
                    (funcall function))))
      (values result *warnings-p* *failure-p*))))

(defun report-undefined-names (uses defined)
  "USES is a list of (kind name location), and DEFINED holds the functions compiled meanwhile."
  (loop for (kind name location) in uses
        do (if (eq kind :variable)
               (warn "The variable ~s is undefined~@[ (used at ~a)~]." name location)
               (unless (or (gethash name defined) (fboundp name))
                 (style-warn "The function ~s is undefined~@[ (called at ~a)~]." name location)))))

(defun report-faulty-calls ()
  (loop for (name fault location) in (faulty-calls)
        do (style-warn "~s is called with ~a~@[ (at ~a)~]." name fault location)))

(defun call-with-compilation-unit (function &key override)
  (if (and *name-observer* (not override))
      (funcall function)
      (let ((uses '())
            (seen (make-hash-table :test #'equal))
            (defined (make-hash-table :test #'equal)))
        (multiple-value-prog1
            (let ((*name-observer*
                    (lambda (kind name location)
                      (cond ((eq kind :defined-function)
                             (setf (gethash name defined) t))
                            ((not (shiftf (gethash (cons kind name) seen) t))
                             (push (list kind name location) uses))))))
              (multiple-value-prog1 (funcall function)
                (report-faulty-calls)))
          (report-undefined-names (nreverse uses) defined)))))

(defmacro with-compilation-unit (options &body body)
  "Run BODY, and hold back warnings of undefined names until the outermost such form ends."
  `(call-with-compilation-unit (lambda () (progn ,@body)) ,@options))
