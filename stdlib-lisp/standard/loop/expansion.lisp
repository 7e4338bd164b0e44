;;;; LOOP: from clauses to code. An extended loop has this shape:
;;;;
;;;;   (block name
;;;;     (wrappers...
;;;;       (tagbody prologue
;;;;                stages that differ, as on the first iteration
;;;;                (tagbody next  the other stages
;;;;                               stages that differ, as on later iterations
;;;;                               (go next))
;;;;          loop-epilogue)
;;;;       epilogue
;;;;       result))

(in-package :cleat-core)

(defun add-loop-stage (plan first &optional (later first))
  (when (or first later)
    (push (cons first later) (loop-plan-stages plan))))

(defun plan-loop-drivers (plan drivers)
  (flet ((gather (reader)
           (mapcan (lambda (driver) (copy-list (funcall reader driver))) drivers)))
    (setf (loop-plan-wrappers plan)
          (revappend (cons (loop-binding-wrapper 'let (gather #'loop-driver-bindings))
                           (gather #'loop-driver-wrappers))
                     (loop-plan-wrappers plan)))
    (add-loop-stage plan (gather #'loop-driver-advance))
    (let ((first (loop-parallel-assignment-forms (gather #'loop-driver-first-step))))
      (add-loop-stage plan first
                      (if (every (lambda (driver)
                                   (eq (loop-driver-first-step driver)
                                       (loop-driver-next-step driver)))
                                 drivers)
                          first
                          (loop-parallel-assignment-forms (gather #'loop-driver-next-step)))))
    (add-loop-stage plan (nconc (gather #'loop-driver-check) (gather #'loop-driver-settle)))))

(defun loop-action-statements (plan clause)
  (let* ((forms (loop-action-forms clause))
         (form (first forms))
         (name (loop-plan-name plan)))
    (flet ((insist (failure)
             (claim-loop-result plan clause)
             (setf (loop-plan-result plan) t)
             `((if ,failure (return-from ,name nil)))))
      (ecase (loop-action-kind clause)
        (:do forms)
        (:return `((return-from ,name ,form)))
        (:while (list (loop-end-form `(not ,form))))
        (:until (list (loop-end-form form)))
        (:always (insist `(not ,form)))
        (:never (insist form))
        (:thereis (claim-loop-result plan clause)
         (let ((value (gensym "VALUE")))
           `((let ((,value ,form))
               (if ,value (return-from ,name ,value))))))
        (:initially (setf (loop-plan-prologue plan) (revappend forms (loop-plan-prologue plan)))
         '())
        (:finally (setf (loop-plan-epilogue plan) (revappend forms (loop-plan-epilogue plan)))
         '())))))

(defun loop-conditional-statements (plan clause)
  (flet ((branch (clauses)
           (progn-form (mapcan (lambda (each) (copy-list (loop-clause-statements plan each)))
                               clauses))))
    (let ((test (loop-conditional-test clause))
          (it (loop-conditional-it clause))
          (branches (list (branch (loop-conditional-then clause))
                          (branch (loop-conditional-else clause)))))
      (if it
          `((let ((,it ,test)) (if ,it ,@branches)))
          `((if ,test ,@branches))))))

(defun loop-clause-statements (plan clause)
  (etypecase clause
    (loop-action (loop-action-statements plan clause))
    (loop-accumulation (loop-accumulation-forms plan clause))
    (loop-conditional (loop-conditional-statements plan clause))))

(defun hoist-loop-repeats (clauses)
  "REPEAT bounds how often the whole body runs, even where it follows some of the body."
  (flet ((bodyp (clause)
           (typecase clause
             (loop-variable-clause nil)
             (loop-action (not (member (loop-action-kind clause)
                                       '(:while :until :initially :finally))))
             (t t)))
         (repeatp (clause)
           (and (typep clause 'loop-variable-clause)
                (eq (loop-variable-clause-kind clause) :repeat))))
    (let ((body (member-if #'bodyp clauses)))
      (if (member-if #'repeatp body)
          (append (ldiff clauses body) (remove-if-not #'repeatp body) (remove-if #'repeatp body))
          clauses))))

(defun small-code-p (forms)
  "Whether FORMS are short enough to be worth writing twice."
  (let ((budget 48))
    (labels ((spend (tree)
               (do ((tail tree (cdr tail)))
                   ((or (atom tail) (minusp (decf budget))))
                 (spend (car tail)))))
      (spend forms)
      (>= budget 0))))

(defun loop-iteration-forms (reversed-stages)
  "The stages up to the last one that differs are written twice, unless that would copy much code:
then a flag tells the first iteration from the rest."
  (flet ((uniformp (stage)
           (eq (car stage) (cdr stage)))
         (join (function stages)
           (mapcan (lambda (stage) (copy-list (funcall function stage))) stages))
         (forever (forms)
           (let ((next (gensym "NEXT")))
             `(tagbody ,next ,@forms (go ,next)))))
    (let* ((reversed-head (member-if-not #'uniformp reversed-stages))
           (head (reverse reversed-head))
           (body (join #'car (nreverse (ldiff reversed-stages reversed-head)))))
      (if (small-code-p (join (lambda (stage) (and (uniformp stage) (car stage))) head))
          `(,@(join #'car head) ,(forever (append body (join #'cdr head))))
          (let ((firstp (gensym "FIRSTP")))
            (flet ((choose (stage)
                     (if (uniformp stage)
                         (car stage)
                         `((if ,firstp ,(progn-form (car stage)) ,(progn-form (cdr stage)))))))
              `((let ((,firstp t))
                  ,(forever `(,@(join #'choose head) (setq ,firstp nil) ,@body))))))))))

(defun expand-extended-loop (tokens environment)
  (multiple-value-bind (name clauses variables) (parse-loop tokens environment)
    (let ((plan (make-loop-plan name variables environment)))
      (dolist (clause (hoist-loop-repeats clauses))
        (if (typep clause 'loop-variable-clause)
            (plan-loop-drivers plan (loop-variable-clause-drivers clause))
            (add-loop-stage plan (loop-clause-statements plan clause))))
      (let ((forms `((tagbody ,@(reverse (loop-plan-prologue plan))
                        ,@(loop-iteration-forms (loop-plan-stages plan))
                      loop-epilogue)
                     ,@(reverse (loop-plan-epilogue plan))
                     ,(loop-plan-result plan))))
        (dolist (wrapper (loop-plan-wrappers plan))
          (setq forms (list (append wrapper forms))))
        `(block ,name ,@forms)))))

(defmacro loop (&rest tokens &environment environment)
  "With only compound forms, repeats them forever in a block named NIL. Otherwise iterates as its
clauses say: FOR, WITH, REPEAT, WHILE, DO, COLLECT, SUM, WHEN, FINALLY and the rest."
  (if (every #'consp tokens)
      (let ((next (gensym "NEXT")))
        `(block nil (tagbody ,next ,@tokens (go ,next))))
      (expand-extended-loop tokens environment)))

(defmacro loop-finish ()
  "Ends the innermost extended LOOP normally: runs its FINALLY clauses and returns its result."
  '(go loop-epilogue))
