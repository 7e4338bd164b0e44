;;;; Parsing the body of an extended LOOP into clauses.

(in-package :cleat-core)

(defun parse-loop-subclauses (parser kind parse-subclause)
  (do ((drivers (list (funcall parse-subclause parser))
                (cons (funcall parse-subclause parser) drivers)))
      ((not (accept-loop-keyword parser '(:and)))
       (make-loop-variable-clause kind (nreverse drivers)))))

(defun next-loop-form-or-it (parser conditional)
  "CONDITIONAL, unless NIL, is the clause to whose test the word IT refers here."
  (if (and conditional (accept-loop-keyword parser '(:it)))
      (setf (loop-conditional-it conditional) (gensym "IT"))
      (next-loop-form parser)))

(defun parse-loop-accumulation (parser kind conditional)
  (let ((form (next-loop-form-or-it parser conditional))
        (into (when (accept-loop-keyword parser '(:into))
                (let ((variable (next-loop-token parser "a variable")))
                  (when (or (not (symbolp variable)) (literal-form-p variable))
                    (loop-syntax-error parser "~s cannot be a variable" variable))
                  variable))))
    (make-loop-accumulation kind form into (next-loop-type parser into nil))))

(defun parse-loop-branch (parser conditional)
  "Reads clauses joined by AND. Only the first can refer to the test of CONDITIONAL."
  (do ((clauses (list (parse-loop-clause parser t conditional))
                (cons (parse-loop-clause parser t nil) clauses)))
      ((not (accept-loop-keyword parser '(:and))) (nreverse clauses))))

(defun parse-loop-conditional (parser negatedp)
  (let* ((conditional (make-loop-conditional (next-loop-form parser) nil '() '()))
         (first (parse-loop-branch parser conditional))
         (second (when (accept-loop-keyword parser '(:else))
                   (parse-loop-branch parser nil))))
    (accept-loop-keyword parser '(:end))
    (setf (loop-conditional-then conditional) (if negatedp second first)
          (loop-conditional-else conditional) (if negatedp first second))
    conditional))

(defun parse-selectable-loop-clause (parser keyword conditional)
  "Parses a clause that may stand in a conditional. Returns NIL if KEYWORD begins no such clause."
  (flet ((accumulate (kind)
           (parse-loop-accumulation parser kind conditional)))
    (case keyword
      ((:do :doing) (make-loop-action :do (next-loop-compound-forms parser)))
      (:return (make-loop-action :return (list (next-loop-form-or-it parser conditional))))
      ((:collect :collecting) (accumulate :collect))
      ((:append :appending) (accumulate :append))
      ((:nconc :nconcing) (accumulate :nconc))
      ((:count :counting) (accumulate :count))
      ((:sum :summing) (accumulate :sum))
      ((:maximize :maximizing) (accumulate :maximize))
      ((:minimize :minimizing) (accumulate :minimize))
      ((:if :when) (parse-loop-conditional parser nil))
      (:unless (parse-loop-conditional parser t)))))

(defun parse-outer-loop-clause (parser keyword)
  (case keyword
    ((:for :as) (parse-loop-subclauses parser :for #'parse-loop-for))
    (:with (parse-loop-subclauses parser :with #'parse-loop-with))
    (:repeat (make-loop-variable-clause :repeat (list (parse-loop-repeat parser))))
    ((:initially :finally) (make-loop-action keyword (next-loop-compound-forms parser)))
    ((:while :until :always :never :thereis)
     (make-loop-action keyword (list (next-loop-form parser))))
    (:named (loop-syntax-error parser "it must be the first clause"))
    ((:and :else :end) (loop-syntax-error parser "there is no clause before it to continue"))
    (t (loop-syntax-error parser "a clause must begin with a LOOP keyword~@[. ~a~]"
                          (case keyword
                            ((:to :upto :below :downto :above) "Counting is FOR I FROM 1 TO 9")
                            ((nil :print :format :setf :push :incf)
                             "Forms follow DO, as in DO (PRINT X)"))))))

(defun parse-loop-clause (parser nestedp conditional)
  "NESTEDP is true within a conditional."
  (let* ((start (loop-parser-tokens parser))
         (token (next-loop-token parser "a clause"))
         (keyword (loop-keyword token))
         (outer-start (shiftf (loop-parser-start parser) start))
         (clause (parse-selectable-loop-clause parser keyword conditional)))
    (cond (clause)
          (nestedp (setf (loop-parser-start parser) outer-start)
                   (loop-syntax-error parser "~s does not begin a clause that can be conditional"
                                      token))
          (t (setq clause (parse-outer-loop-clause parser keyword))))
    (setf (loop-clause-source clause) (loop-clause-so-far parser)
          (loop-parser-start parser) outer-start)
    clause))

(defun parse-loop (tokens environment)
  "Returns the loop's name, its clauses, and the variables that FOR and WITH bind."
  (let ((parser (make-loop-parser tokens environment))
        (name nil)
        (clauses '()))
    (setf (loop-parser-start parser) tokens)
    (when (accept-loop-keyword parser '(:named))
      (setq name (next-loop-token parser "a name"))
      (unless (symbolp name)
        (loop-syntax-error parser "the name must be a symbol")))
    (do ()
        ((null (loop-parser-tokens parser))
         (values name (nreverse clauses) (loop-parser-variables parser)))
      (push (parse-loop-clause parser nil nil) clauses))))
