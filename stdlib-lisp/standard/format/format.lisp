;;;; FORMAT and FORMATTER: compiling control strings into steps, once, and running them.

(in-package :cleat-core)

(defun compile-directive (directive)
  "The step for DIRECTIVE. Some of these functions are in modules that load on first use."
  (case (directive-character directive)
    (#\C (compile-character-directive directive))
    (#\% (compile-repeat-directive directive #\Newline))
    (#\& (compile-fresh-line-directive directive))
    (#\| (compile-repeat-directive directive #\Page))
    (#\~ (compile-repeat-directive directive #\~))
    (#\R (compile-radix-directive directive))
    (#\D (compile-integer-directive directive 10))
    (#\B (compile-integer-directive directive 2))
    (#\O (compile-integer-directive directive 8))
    (#\X (compile-integer-directive directive 16))
    (#\F (compile-fixed-directive directive))
    (#\E (compile-exponential-directive directive))
    (#\G (compile-general-directive directive))
    (#\$ (compile-monetary-directive directive))
    (#\A (compile-print-directive directive nil))
    (#\S (compile-print-directive directive t))
    (#\W (compile-write-directive directive))
    (#\_ (compile-conditional-newline-directive directive))
    (#\I (compile-indent-directive directive))
    (#\/ (compile-call-directive directive))
    (#\T (compile-tabulate-directive directive))
    (#\< (if (directive-colon-p (directive-closer directive))
             (compile-logical-block-directive directive)
             (compile-justification-directive directive)))
    (#\* (compile-go-to-directive directive))
    (#\[ (compile-conditional-directive directive))
    (#\{ (compile-iteration-directive directive))
    (#\? (compile-recursive-directive directive))
    (#\( (compile-case-directive directive))
    (#\P (compile-plural-directive directive))
    (#\^ (compile-escape-directive directive))
    (#\Newline (compile-ignored-newline-directive directive))
    (t (directive-error directive "~~~:c is not a directive." (directive-character directive)))))

(defun compile-format-item (item)
  (if (stringp item)
      (lambda (stream arguments)
        (declare (ignore arguments))
        (write-string item stream)
        nil)
      (compile-directive item)))

(defun compile-format-items (items)
  "One step that runs those of ITEMS in turn, until one escapes."
  (let ((steps (mapcar #'compile-format-item items)))
    (if (and steps (null (rest steps)))
        (first steps)
        (lambda (stream arguments)
          (dolist (step steps nil)
            (let ((escape (funcall step stream arguments)))
              (when escape
                (return escape))))))))

(defun compile-control-string (control)
  ;; Errors quote the control string later, when its owner may have changed it.
  (compile-format-items (parse-control-string (copy-seq control))))

(defun control-step (control)
  "The step for a format control: a string, or a function such as FORMATTER makes."
  (typecase control
    (string (or (cached-control-step control)
                (setf (cached-control-step control) (compile-control-string control))))
    (function (lambda (stream arguments)
                (setf (arguments-remaining arguments)
                      (apply control stream (arguments-remaining arguments)))
                nil))
    (t (error 'type-error :datum control :expected-type '(or string function)))))

(defun format-with-step (destination step list)
  (let ((arguments (make-format-arguments list)))
    (cond ((null destination)
           (let ((stream (make-string-output-stream)))
             (funcall step stream arguments)
             (get-output-stream-string stream)))
          (t
           (cond ((eq destination t) (funcall step *standard-output* arguments))
                 ((streamp destination) (funcall step destination arguments))
                 ((and (stringp destination) (array-has-fill-pointer-p destination))
                  (with-output-to-string (stream destination)
                    (funcall step stream arguments)))
                 (t (error 'type-error
                           :datum destination
                           :expected-type '(or boolean stream
                                            (and string (satisfies array-has-fill-pointer-p))))))
           nil))))

(defun format (destination control &rest arguments)
  "Writes ARGUMENTS as the directives in CONTROL say. DESTINATION is a stream, T for
*STANDARD-OUTPUT*, a string with a fill pointer, or NIL to get the output as a new string."
  (format-with-step destination (control-step control) arguments))

;;; A SITE stands for one literal control string in compiled code. It is a cons of that string and
;;; its step, which is NIL until the first call, so that a faulty string fails only when it is used.

(defun format-site-step (site)
  (or (cdr site)
      (setf (cdr site) (control-step (car site)))))

(defun format-at-site (destination site list)
  (format-with-step destination (format-site-step site) list))

(define-compiler-macro format (&whole form &rest operands)
  (if (stringp (second operands))
      (destructuring-bind (destination control &rest arguments) operands
        (let ((pieces (plain-control-pieces control (length arguments))))
          (if pieces
              `(format-plainly ,destination ,control ,pieces ,@arguments)
              `(format-at-site ,destination (load-time-value (list ,control)) (list ,@arguments)))))
      form))

(defun site-formatter (site)
  (lambda (stream &rest list)
    (declare (function-name formatter))
    (let ((arguments (make-format-arguments list)))
      (funcall (format-site-step site)
               (case stream ((nil) *standard-output*) ((t) *terminal-io*) (t stream))
               arguments)
      (arguments-remaining arguments))))

(defmacro formatter (control)
  "A function of a stream and arguments that formats them by the string CONTROL, and returns the
arguments that it did not use."
  (unless (stringp control)
    (error 'type-error :datum control :expected-type 'string))
  ;; A faulty string is reported as the form is compiled.
  (control-step control)
  `(load-time-value (site-formatter (list ,control)) t))
