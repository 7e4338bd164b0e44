;;;; introspect-environment: true answers in place of the cautious ones of its default back end.

(in-package #:introspect-environment)

(flet ((declared (key default function name environment)
         (let ((entry (assoc key (nth-value 2 (funcall function name environment)))))
           (if entry (cdr entry) default))))
  (setf (fdefinition 'specialp)
        (lambda (name &optional environment)
          (eq (cleat-cltl2:variable-information name environment) :special))
        (fdefinition 'variable-type)
        (lambda (name &optional environment)
          (declared 'type t #'cleat-cltl2:variable-information name environment))
        (fdefinition 'function-type)
        (lambda (name &optional environment)
          (declared 'ftype '(function * *) #'cleat-cltl2:function-information name environment))
        (fdefinition 'policy-quality)
        (lambda (quality &optional environment)
          (second (or (assoc quality (cleat-cltl2:declaration-information 'optimize environment))
                      (error "~s is not a quality of OPTIMIZE." quality))))
        (fdefinition 'variable-information) #'cleat-cltl2:variable-information
        (fdefinition 'function-information) #'cleat-cltl2:function-information
        (fdefinition 'declaration-information) #'cleat-cltl2:declaration-information
        (fdefinition 'parse-macro) #'cleat-cltl2:parse-macro
        (fdefinition 'typexpand) #'cleat-cltl2:typexpand
        (fdefinition 'typexpand-1) #'cleat-cltl2:typexpand-1))

(defmacro policy (expression &optional environment)
  (let ((qualities '(speed safety space debug compilation-speed))
        (place (gensym "ENVIRONMENT")))
    `(let ((,place ,environment))
       (symbol-macrolet ,(loop for quality in qualities
                               collect `(,quality (policy-quality ',quality ,place)))
         ,expression))))
