;;;; Establishing, finding and invoking restarts.

(in-package :cleat-core)

;;; The ACTION of a restart is a function, or for RESTART-CASE an escape, to be taken to CLAUSE.
;;; REPORT is NIL, a string or a function. CONDITION is the one condition that the restart was
;;; made for, if any; WITH-CONDITION-RESTARTS keeps its associations in *CONDITION-RESTARTS*.
(eval-when (:compile-toplevel :load-toplevel :execute)
  (define-structure-layout 'restart nil '(name action clause report interactive test condition)))

(defmacro restart-field (restart field)
  `(structure-ref ,restart 'restart
                  ,(position field '(:name :action :clause :report :interactive :test :condition))))

(defvar *condition-restarts* '()
  "An alist from conditions to the lists of restarts that are associated with them.")

(defun restart-name (restart)
  "The symbol that names RESTART, or NIL."
  (restart-field restart :name))

(defun print-restart (restart stream)
  (let ((report (restart-field restart :report)))
    (cond ((or *print-escape* *print-readably*) (print-restart-unreadably restart stream))
          ((null report) (prin1 (restart-name restart) stream))
          ((stringp report) (write-string report stream))
          (t (funcall report stream)))))

(setf (definition 'restart :structure-printer) #'print-restart)

;;; Establishing

(defmacro restart-bind (bindings &body forms)
  "Runs FORMS with a restart for each (NAME FUNCTION &key ...) of BINDINGS."
  (flet ((restart-form (binding)
           (destructuring-bind (name function &rest options
                                &key report-function interactive-function test-function)
               binding
             (declare (ignore report-function interactive-function test-function))
             `(make-bound-restart ',name ,function ,@options))))
    `(let ((*restarts* (list* ,@(mapcar #'restart-form bindings) *restarts*)))
       (progn ,@forms))))

(defun make-bound-restart (name function &key report-function interactive-function test-function)
  (make-structure 'restart name function nil report-function interactive-function test-function
                  nil))

(defmacro with-condition-restarts (condition-form restarts-form &body forms)
  "Runs FORMS with the restarts associated with the condition."
  `(let ((*condition-restarts* (acons ,condition-form ,restarts-form *condition-restarts*)))
     (progn ,@forms)))

(defun parse-restart-clause (clause)
  "Returns forms for the clause's report, interactive function and test, and then its body."
  (unless (and (consp clause) (symbolp (car clause)) (consp (cdr clause)) (listp (cadr clause)))
    (malformed-clause-error 'restart-case clause))
  (do ((body (cddr clause) (cddr body))
       (options '()))
      ((not (and (cdr body) (member (car body) '(:report :interactive :test))))
       (values (getf options :report) (getf options :interactive) (getf options :test) body))
    (let ((value (second body)))
      (setf (getf options (car body))
            (if (or (null value) (stringp value)) value `(function ,value))))))

(defun restartable-form (form count environment)
  "FORM, changed if it signals a condition so that the newest COUNT restarts belong to that."
  (let ((expansion (macroexpand form environment)))
    (flet ((claim (type arguments)
             `(claim-restarts ,count (designated-condition ',(car expansion) ',type
                                                           ,(first arguments)
                                                           (list ,@(rest arguments))))))
      (case (and (consp expansion) (consp (cdr expansion)) (car expansion))
        (signal `(signal ,(claim 'simple-condition (rest expansion))))
        (error `(error ,(claim 'simple-error (rest expansion))))
        (warn `(warn ,(claim 'simple-warning (rest expansion))))
        (cerror `(cerror-claiming-restarts ,count ,@(rest expansion)))
        (t expansion)))))

(defun claim-restarts (count condition)
  "Associates the newest COUNT restarts with CONDITION, and returns that."
  (let ((restarts *restarts*))
    (dotimes (index count condition)
      (setf (restart-field (pop restarts) :condition) condition))))

(defmacro restart-case (form &rest clauses &environment environment)
  "Evaluates FORM with a restart for each clause. Invoking one unwinds and runs its clause."
  (let ((escape (gensym "ESCAPE"))
        (result (gensym "RESULT"))
        (number -1)
        (restarts '())
        (cases '()))
    (dolist (clause clauses)
      (multiple-value-bind (report interactive test body) (parse-restart-clause clause)
        (push `(make-structure 'restart ',(first clause) ,escape ,(incf number)
                               ,report ,interactive ,test nil)
              restarts)
        (push `((,number) (destructure-restart-arguments ,(first clause) ,(second clause)
                              (escape-datum ,result)
                            ,@body))
              cases)))
    `(let* ((,escape (make-escape))
            (,result (call-with-restarts
                      ,escape (list* ,@(reverse restarts) *restarts*)
                      (lambda () (progn ,(restartable-form form (length clauses) environment))))))
       ,(escape-dispatch-form result (reverse cases)))))

(defmacro destructure-restart-arguments (name lambda-list arguments &body body)
  "Like APPLY of a lambda, but in the usual case makes no closure, which an exit would throw from."
  (if (intersection lambda-list lambda-list-keywords)
      `(apply (lambda ,lambda-list ,@body) ,arguments)
      (let ((list (gensym "ARGUMENTS")))
        `(let ((,list (check-restart-arguments ',name ,(length lambda-list) ,arguments)))
           (declare (ignorable ,list))
           ((lambda ,lambda-list ,@body) ,@(mapcar (constantly `(pop ,list)) lambda-list))))))

(defun check-restart-arguments (name count arguments)
  (unless (= (length arguments) count)
    (error-of-type 'program-error '() "The restart ~s takes ~d argument~:p, but was given ~d."
                   name count (length arguments)))
  arguments)

(defmacro with-simple-restart ((name format-control &rest format-arguments) &body forms)
  "Returns the values of FORMS, or NIL and T if the restart NAME is invoked."
  (let ((stream (gensym "STREAM")))
    `(restart-case (progn ,@forms)
       (,name ()
         :report (lambda (,stream) (format ,stream ,format-control ,@format-arguments))
         (values nil t)))))

;;; Finding

(defun restart-applies-p (restart condition)
  (let ((owner (restart-field restart :condition))
        (test (restart-field restart :test)))
    (and (or (null condition)
             (eq owner condition)
             (dolist (association *condition-restarts* (null owner))
               (when (member restart (cdr association))
                 (if (eq (car association) condition)
                     (return t)
                     (setq owner t)))))
         (or (null test) (funcall test condition)))))

(defun compute-restarts (&optional condition)
  "The active restarts, newest first, without those that belong to conditions but CONDITION."
  (let ((restarts '()))
    (dolist (restart *restarts* (nreverse restarts))
      (when (restart-applies-p restart condition)
        (push restart restarts)))))

(defun find-restart (identifier &optional condition)
  "The newest active restart that IDENTIFIER names or is, among those for CONDITION, or NIL."
  (unless (or (symbolp identifier) (structure-typep identifier 'restart))
    (error 'type-error :datum identifier :expected-type '(or symbol restart)))
  (dolist (restart *restarts*)
    (when (and (or (eq restart identifier) (eq (restart-field restart :name) identifier))
               (restart-applies-p restart condition))
      (return restart))))

(defun active-restart (identifier &optional condition)
  (or (if (structure-typep identifier 'restart)
          (car (member identifier *restarts*))
          (find-restart identifier condition))
      (error-of-type 'control-error '() "No restart ~s is active." identifier)))

;;; Invoking

(declaim (inline run-restart))
(defun run-restart (restart arguments)
  (let ((action (restart-field restart :action)))
    (if (escapep action)
        (take-escape action (restart-field restart :clause) arguments)
        (apply action arguments))))

(defun invoke-restart (restart &rest arguments)
  "Calls the active restart that RESTART designates with ARGUMENTS."
  (run-restart (active-restart restart) arguments))

(defun invoke-restart-interactively (restart)
  "Calls the active restart that RESTART designates, asking the user for any arguments."
  (let* ((restart (active-restart restart))
         (interactive (restart-field restart :interactive)))
    (run-restart restart (and interactive (funcall interactive)))))

(defun abort (&optional condition)
  "Invokes the ABORT restart."
  (run-restart (active-restart 'abort condition) '())
  (error-of-type 'control-error '() "The ABORT restart returned."))

(defun muffle-warning (&optional condition)
  "Invokes the MUFFLE-WARNING restart, so that WARN prints nothing."
  (run-restart (active-restart 'muffle-warning condition) '()))

(defun continue (&optional condition)
  "Invokes the CONTINUE restart, or returns NIL if there is none."
  (let ((restart (find-restart 'continue condition)))
    (and restart (run-restart restart '()))))

(defun store-value (value &optional condition)
  "Invokes the STORE-VALUE restart with VALUE, or returns NIL if there is none."
  (let ((restart (find-restart 'store-value condition)))
    (and restart (run-restart restart (list value)))))

(defun use-value (value &optional condition)
  "Invokes the USE-VALUE restart with VALUE, or returns NIL if there is none."
  (let ((restart (find-restart 'use-value condition)))
    (and restart (run-restart restart (list value)))))
