;;;; Establishing and running handlers.
;;;;
;;;; *HANDLER-CLUSTERS* has one element for each active form, innermost first. That of HANDLER-BIND
;;;; is a function that runs the handlers which apply to a condition. That of HANDLER-CASE is an
;;;; escape (see primitives/clos/escapes.ts), whose selector gives the number of a clause.

(in-package :cleat-core)

(defvar *break-on-signals* nil
  "A type. Signalling a condition of it first enters the debugger.")

(defvar *debugger-hook* nil
  "NIL, or a function of a condition and itself that is called on the way into the debugger.")

(defun malformed-clause-error (operator clause)
  (error-of-type 'program-error '() "~s is not a valid clause of ~s." clause operator))

(defmacro handler-bind (bindings &body forms)
  "Runs FORMS with each (TYPE HANDLER) of BINDINGS in force."
  (let ((condition (gensym "CONDITION"))
        (variables '())
        (calls '()))
    (dolist (binding bindings)
      (unless (and (consp binding) (consp (cdr binding)) (null (cddr binding)))
        (malformed-clause-error 'handler-bind binding))
      (let ((handler (gensym "HANDLER")))
        (push `(,handler ,(second binding)) variables)
        (push `(when (typep ,condition ',(first binding)) (funcall ,handler ,condition)) calls)))
    (if bindings
        `(let ((*handler-clusters*
                 (cons (let ,(reverse variables) (lambda (,condition) ,@(reverse calls)))
                       *handler-clusters*)))
           (call-guarded (lambda () (progn ,@forms))))
        `(progn ,@forms))))

(defun handler-case-clause-form (clause result)
  (destructuring-bind (variables &rest body) (rest clause)
    (cond ((null variables) `(locally ,@body))
          ((cdr variables) (malformed-clause-error 'handler-case clause))
          (t `(let ((,(first variables) (escape-datum ,result)))
                ,@body)))))

(defmacro handler-case (form &rest clauses)
  "Evaluates FORM. If it signals a condition of a clause's type, unwinds and runs that clause."
  (let ((condition (gensym "CONDITION"))
        (result (gensym "RESULT"))
        (number -1)
        (no-error nil)
        (tests '())
        (cases '()))
    (dolist (clause clauses)
      (cond ((not (and (consp clause) (consp (cdr clause)) (listp (second clause))))
             (malformed-clause-error 'handler-case clause))
            ((not (eq (first clause) :no-error))
             (push `((typep ,condition ',(first clause)) ,(incf number)) tests)
             (push `((,number) ,(handler-case-clause-form clause result)) cases))
            (no-error (malformed-clause-error 'handler-case clause))
            (t (setq no-error clause))))
    `(let ((,result (call-handling (lambda (,condition)
                                     (declare (ignorable ,condition))
                                     (cond ,@(reverse tests)))
                                   (lambda () (progn ,form)))))
       ,(if no-error
            `(case (and (escapep ,result) (escape-clause ,result))
               ,@(reverse cases)
               (t (multiple-value-call (lambda ,@(rest no-error)) (escape-values ,result))))
            (escape-dispatch-form result (reverse cases))))))

(defun escape-dispatch-form (result cases)
  "A form that runs the one of CASES to which an escape was taken, or returns the body's values."
  `(if (escapep ,result)
       (case (escape-clause ,result)
         ,@cases
         (t (escape-values ,result)))
       ,result))

(defmacro ignore-errors (&body forms)
  "Returns the values of FORMS, or NIL and the condition if they signal an error."
  `(handler-case (progn ,@forms)
     (error (condition) (values nil condition))))

(defun offer-condition (condition)
  "Runs handlers until a HANDLER-CASE wants CONDITION, and returns its escape and clause, or NIL."
  (let ((*handler-clusters* *handler-clusters*))
    (do () ((null *handler-clusters*) nil)
      (let ((cluster (pop *handler-clusters*)))
        (if (functionp cluster)
            (funcall cluster condition)
            (let ((clause (funcall (escape-selector cluster) condition)))
              (when clause
                (return (values cluster clause)))))))))
