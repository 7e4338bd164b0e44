;;;; CHECK-TYPE and ASSERT. What they call on failure is in conditions/correctable.lisp.

(in-package :cleat-core)

(defmacro check-type (place type &optional description)
  "Signals a correctable TYPE-ERROR unless the value of PLACE is of TYPE."
  (let ((value (gensym "VALUE")))
    `(let ((,value ,place))
       (unless (typep ,value ',type)
         (setf ,place (check-type-failure ',place ,value ',type ,description)))
       nil)))

(defun plain-call-p (form environment)
  (and (consp form)
       (symbolp (car form))
       (not (special-operator-p (car form)))
       (not (macro-function (car form) environment))))

(defmacro assert (test &optional places (datum nil datum-p) &rest arguments
                  &environment environment)
  "Signals a correctable error unless TEST is true. On continuing, the user may change PLACES."
  (let ((again (gensym "AGAIN"))
        (bindings '())
        (shown '())
        (check test))
    ;; The default message shows the arguments of a test that is a function call.
    (when (and (not datum-p) (plain-call-p test environment))
      (flet ((capture (argument)
               (if (constantp argument environment)
                   argument
                   (let ((variable (gensym "ARGUMENT")))
                     (push `(,variable ,argument) bindings)
                     (setq shown (list* variable `',argument shown))
                     variable))))
        (setq check (cons (car test) (mapcar #'capture (cdr test))))))
    `(tagbody
        ,again
        (let ,(reverse bindings)
          (unless ,check
            ,(if datum-p
                 `(assertion-failure ',places ,datum ,@arguments)
                 `(assertion-failure ',places
                                     "The assertion ~s failed~@[ with ~{~s = ~s~^, ~}~]."
                                     ',test (list ,@(reverse shown))))
            ,@(mapcar (lambda (place) `(setf ,place (ask-for-new-value ',place ,place))) places)
            (go ,again))))))
