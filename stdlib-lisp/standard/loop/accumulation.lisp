;;;; The state of a LOOP's expansion, and the clauses that accumulate its results.

(in-package :cleat-core)

(defstruct (loop-plan (:copier nil) (:predicate nil)
                      (:constructor make-loop-plan (name variables environment)))
  "What the clauses expanded so far contribute. The lists are in reverse order. A stage is a cons of
the forms for the first iteration and those for later ones, which are EQ if they do not differ.
RESULT is the form for the loop's value, and RESULT-CLAUSE the clause that decided it."
  name variables environment wrappers prologue stages epilogue accumulators result result-clause)

(defstruct (loop-accumulator (:copier nil) (:predicate nil)
                             (:constructor make-loop-accumulator (into family variable helper)))
  "Where clauses of one FAMILY (:LIST, :SUM or :EXTREMUM) gather their values. A list grows behind a
dummy cons in VARIABLE, and HELPER is its last cons. For an extremum, HELPER says if there is one."
  into family variable helper)

(defun claim-loop-result (plan clause)
  "Notes that CLAUSE decides the loop's value. Only tests such as ALWAYS can share that right."
  (let ((rival (loop-plan-result-clause plan)))
    (when (and rival (not (and (typep rival 'loop-action) (typep clause 'loop-action))))
      (loop-clause-error (loop-clause-source clause)
                         "the clause ~{~s~^ ~} already gives the loop another kind of value"
                         (loop-clause-source rival)))
    (setf (loop-plan-result-clause plan) clause)))

(defun add-loop-accumulator (plan clause family)
  (let* ((into (loop-accumulation-into clause))
         (type (loop-accumulation-type clause))
         (listp (eq family :list))
         (variable (if (and into (not listp)) into (gensym "RESULT")))
         (helper (gensym)))
    (cond ((null into)
           (claim-loop-result plan clause)
           (setf (loop-plan-result plan) (if listp `(cdr ,variable) variable)))
          ((member into (loop-plan-variables plan))
           (loop-clause-error (loop-clause-source clause)
                              "the loop binds the variable ~s twice" into)))
    (multiple-value-bind (initial type) (loop-placeholder type (loop-plan-environment plan))
      (push (loop-binding-wrapper
             'let*
             (if listp
                 `((,variable (list nil)) (,helper ,variable) ,@(when into `((,into nil))))
                 `(,(if (numberp initial)
                        (list variable initial type)
                        (list variable 0 (and type `(or (integer 0 0) ,type))))
                   ,@(when (eq family :extremum) `((,helper nil))))))
            (loop-plan-wrappers plan)))
    (first (push (make-loop-accumulator into family variable helper)
                 (loop-plan-accumulators plan)))))

(defun find-loop-accumulator (plan clause)
  (let ((into (loop-accumulation-into clause))
        (family (ecase (loop-accumulation-kind clause)
                  ((:collect :append :nconc) :list)
                  ((:count :sum) :sum)
                  ((:maximize :minimize) :extremum))))
    (dolist (accumulator (loop-plan-accumulators plan) (add-loop-accumulator plan clause family))
      (when (eq (loop-accumulator-into accumulator) into)
        (cond ((eq (loop-accumulator-family accumulator) family) (return accumulator))
              (into (loop-clause-error (loop-clause-source clause)
                                       "~s already accumulates another kind of value" into)))))))

(defun loop-accumulation-forms (plan clause)
  (let* ((accumulator (find-loop-accumulator plan clause))
         (variable (loop-accumulator-variable accumulator))
         (helper (loop-accumulator-helper accumulator))
         (into (loop-accumulation-into clause))
         (form (loop-accumulation-form clause)))
    (labels ((extend (new-tail)
               `((setq ,helper ,new-tail ,@(when into `(,into (cdr ,variable))))))
             (splice (list)
               (extend `(known-the 'cons (last (rplacd ,helper ,list)))))
             (improve (operator)
               (let ((value (gensym "VALUE")))
                 `((let ((,value ,form))
                     (setq ,variable (if ,helper (,operator ,variable ,value) (the real ,value))
                           ,helper t))))))
      (ecase (loop-accumulation-kind clause)
        (:collect (extend `(funcall #'(setf cdr) (list ,form) ,helper)))
        (:append (splice (if (and (consp form) (eq (first form) 'list)) form `(copy-list ,form))))
        (:nconc (splice form))
        (:count `((if ,form (setq ,variable (+ ,variable 1)))))
        (:sum `((setq ,variable (+ ,variable ,form))))
        (:maximize (improve 'max))
        (:minimize (improve 'min))))))
