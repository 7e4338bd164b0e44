import { lispCases, signals } from "../../../support/lisp.ts";

lispCases(
  "conditions",
  [
    ["(princ-to-string (make-condition 'jam :place 3))", '"Jam at 3"'],
    ["(princ-to-string (make-condition 'bad-jam))", '"Jam at 9"'],
    ["(princ-to-string (make-condition 'plain))", '"Plain."'],
    ["(typep (make-condition 'bad-jam) 'standard-object)", "NIL"],
    ["(subtypep 'bad-jam 'error)", "T, T"],
    ["(slot-value (make-condition 'jam :place 1) 'place)", "1"],
    ["(make-condition 'integer)", signals("error")],
    ["(error 3)", signals("type-error")],
    ["(warn 'jam)", signals("type-error")],
    ['(with-output-to-string (*error-output*) (warn "Low ~a" 1))', '"WARNING: Low 1\n"'],
    [
      '(with-output-to-string (*error-output*) (handler-bind ((warning #\'muffle-warning)) (warn "x")))',
      '""',
    ],
    ["(handler-bind ((error #'continue)) (list (cerror \"Go on\" 'jam :place 1)))", "(NIL)"],
    [
      '(block b (handler-bind ((error (lambda (c) (return-from b (princ-to-string (find-restart \'continue c)))))) (cerror "Use ~a" "Bad ~a" 1)))',
      '"Use 1"',
    ],
    [
      "(handler-bind ((unbound-variable (lambda (c) (use-value 7 c)))) (symbol-value (gensym)))",
      "7",
    ],
    [
      "(handler-bind ((undefined-function (lambda (c) (use-value #'list c)))) (funcall (gensym) 1))",
      "(1)",
    ],
    [
      "(handler-case (funcall 'absent-function) (undefined-function (c) (cell-error-name c)))",
      "ABSENT-FUNCTION",
    ],
    [
      "(block b (let ((*debugger-hook* (lambda (c h) h (return-from b (list (type-of c) *debugger-hook*))))) (invoke-debugger (make-condition 'jam))))",
      "(JAM NIL)",
    ],
    [
      "(princ-to-string (make-condition 'type-error :datum '#1=(1 . #1#) :expected-type 'integer))",
      '"The value #1=(1 . #1#) is not of type INTEGER."',
    ],
    [
      "(princ-to-string (make-condition 'division-by-zero :operation '/ :operands '(1 0)))",
      '"Division by zero in (/ 1 0)."',
    ],
    [
      `(let ((count 0))
         (do-external-symbols (name :cl (> count 25))
           (when (and (find-class name nil) (subtypep name 'condition))
             (assert (plusp (length (princ-to-string (make-condition name)))))
             (incf count))))`,
      "T",
    ],
  ],
  `(define-condition jam (error) ((place :initarg :place :reader place))
     (:report (lambda (c s) (format s "Jam at ~a" (place c)))))
   (define-condition bad-jam (jam) () (:default-initargs :place 9))
   (define-condition plain () () (:report "Plain."))`,
);
