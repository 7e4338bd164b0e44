;;;; The objects that LOOP parses its clauses into.

(in-package :cleat-core)

(defstruct (loop-clause (:constructor nil) (:copier nil) (:predicate nil))
  "SOURCE is the clause's tokens, for error messages."
  source)

(defstruct (loop-driver (:copier nil) (:predicate nil))
  "One subclause of FOR or WITH, or a REPEAT clause: how it binds and steps its variables.

BINDINGS, each (VARIABLE FORM TYPE), are made in parallel with those of the subclauses joined to it
by AND. WRAPPERS are forms that lack their bodies, and enclose the rest of the loop. An iteration
then has four phases, and all the joined subclauses finish one before any begins the next: the forms
of ADVANCE; the parallel assignments, each (PATTERN FORM), of FIRST-STEP or NEXT-STEP; the forms of
CHECK; and the forms of SETTLE."
  bindings wrappers advance first-step next-step check settle)

(defstruct (loop-variable-clause (:include loop-clause) (:copier nil) (:predicate nil)
                                 (:constructor make-loop-variable-clause (kind drivers)))
  "KIND is :FOR, :WITH or :REPEAT."
  kind drivers)

(defstruct (loop-action (:include loop-clause) (:copier nil) (:predicate nil)
                        (:constructor make-loop-action (kind forms)))
  "A clause that only evaluates FORMS. KIND is its keyword, such as :DO, :FINALLY or :WHILE."
  kind forms)

(defstruct (loop-accumulation (:include loop-clause) (:copier nil) (:predicate nil)
                              (:constructor make-loop-accumulation (kind form into type)))
  "KIND is :COLLECT, :APPEND, :NCONC, :COUNT, :SUM, :MAXIMIZE or :MINIMIZE."
  kind form into type)

(defstruct (loop-conditional (:include loop-clause) (:copier nil) (:predicate nil)
                             (:constructor make-loop-conditional (test it then else)))
  "THEN and ELSE are lists of clauses. IT, unless NIL, is a variable for the value of TEST."
  test it then else)

(defun loop-clause-error (source control &rest arguments)
  "Signals a PROGRAM-ERROR that shows SOURCE, the tokens of the faulty clause."
  (syntax-error "In the LOOP clause ~{~s~^ ~}: ~?." source control arguments))

(defun loop-end-form (test)
  "Goes on to the epilogue if TEST is true."
  `(if ,test (go loop-epilogue)))
