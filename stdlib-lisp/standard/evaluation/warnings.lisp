;;;; The compiler's warnings as conditions, and printing any warning with its place.

(in-package :cleat-core)

(define-system-conditions
  (compiler-note (simple-condition) ((place compiler-note-place) (severity compiler-note-severity))
   (let ((*print-length* (or *print-length* 12))
         (*print-level* (or *print-level* 5))
         (*print-pretty* nil))
     (apply #'report-with-data stream (simple-condition-format-control condition)
            (simple-condition-format-arguments condition))))
  (compiler-warning (compiler-note simple-warning))
  (compiler-style-warning (compiler-note simple-style-warning)))

(defvar *warnings-p* nil "Whether the innermost COMPILE or COMPILE-FILE has seen a warning.")
(defvar *failure-p* nil "Whether it has seen one that is more than a style warning.")

(defvar *building-system-p* nil
  "True while a system's file compiles. Only a form that cannot be compiled then counts as failure,
because a library's branches for other Lisps may hold mistakes that never run.")

(defun warning-place (warning)
  "Return the file, line and column that WARNING is about, or NILs. For a warning that is not the
compiler's own, call it from the handler."
  (destructuring-bind (&optional file line column)
      (if (typep warning 'compiler-note) (compiler-note-place warning) (compilation-place))
    (values (and (plusp (length file)) file) line column)))

(defun warning-severity (warning)
  "Return :ERROR for a form that could not be compiled, or :WARNING or :STYLE-WARNING."
  (typecase warning
    (compiler-note (compiler-note-severity warning))
    (style-warning :style-warning)
    (t :warning)))

(defun print-placed-warning (warning)
  (multiple-value-bind (file line column) (warning-place warning)
    (fresh-line *error-output*)
    (cond (file (format *error-output* "~a:~d:~d: " file line column))
          (line (format *error-output* "~d:~d: " line column)))
    (format *error-output* "~a: ~a~%"
            (if (typep warning 'style-warning) "style warning" "warning") warning)))

(defun note-compiler-warning (warning)
  "Record WARNING and, unless a handler further out muffles it, print it with its place."
  (let ((muffle (find-restart 'muffle-warning warning)))
    (signal warning)
    (setq *warnings-p* t)
    (unless (or (typep warning 'style-warning)
                (and *building-system-p*
                     (not (eq (warning-severity warning) :error))
                     (or (typep warning 'compiler-note)
                         (and *compile-file-truename*
                              (chooses-by-lisp-p *compile-file-truename*)))))
      (setq *failure-p* t))
    (when muffle
      (print-placed-warning warning)
      (invoke-restart muffle))))

(defun call-noting-warnings (function)
  "Return FUNCTION's value, whether it warned, and whether it failed."
  (let ((*warnings-p* nil)
        (*failure-p* nil))
    (let ((result (handler-bind ((warning #'note-compiler-warning))
                    (funcall function))))
      (values result *warnings-p* *failure-p*))))

(defun compiler-warn (severity place control arguments)
  "Like WARN, for the kernel. PLACE is a list of a file, a line and a column, or NIL."
  (let ((warning (make-condition (if (eq severity :style-warning)
                                     'compiler-style-warning
                                     'compiler-warning)
                                 :severity severity :place place
                                 :format-control control :format-arguments arguments)))
    (restart-case (progn (signal warning)
                         (print-placed-warning warning))
      (muffle-warning ()
        :report "Skip the warning."
        nil))))
