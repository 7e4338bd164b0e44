;;;; The subclauses of FOR, and REPEAT.

(in-package :cleat-core)

(defun loop-list-step (parser tail)
  "Reads any BY phrase. Returns a form for the tail after TAIL, and the bindings that it needs."
  (let ((form (if (accept-loop-keyword parser '(:by)) (next-loop-form parser) '#'cdr)))
    (if (and (proper-list-p form) (eq (first form) 'function)
             (= (length form) 2) (symbolp (second form)))
        (values `(,(second form) ,tail) '())
        (let ((function (gensym "BY")))
          (values `(funcall ,function ,tail) `((,function ,form)))))))

(defun parse-loop-list (parser pattern type end-test reader)
  "Walks a list with a hidden tail, which moves on before the body runs, as in DOLIST."
  (let ((list (next-loop-form parser))
        (tail (gensym "TAIL")))
    (multiple-value-bind (next-tail bindings) (loop-list-step parser tail)
      (let ((step `((,pattern ,(if reader (list reader tail) tail)))))
        (make-loop-driver
         :bindings `((,tail ,list) ,@bindings ,@(loop-placeholder-bindings parser pattern type))
         :advance (list (loop-end-form (list end-test tail)))
         :first-step step
         :next-step step
         :settle `((setq ,tail ,next-tail)))))))

(defun parse-loop-on (parser pattern type)
  ;; A plain variable is itself the tail, so the body may advance it and FINALLY sees the last atom.
  (if (and pattern (atom pattern) (member type '(nil t list)))
      (let ((list (next-loop-form parser)))
        (multiple-value-bind (next-tail bindings) (loop-list-step parser pattern)
          (make-loop-driver :bindings `((,pattern ,list) ,@bindings)
                            :next-step `((,pattern ,next-tail))
                            :check (list (loop-end-form `(atom ,pattern))))))
      (parse-loop-list parser pattern type 'atom nil)))

(defun parse-loop-equals (parser pattern type)
  (let* ((bindings (loop-placeholder-bindings parser pattern type))
         (first-step `((,pattern ,(next-loop-form parser)))))
    (make-loop-driver :bindings bindings
                      :first-step first-step
                      :next-step (if (accept-loop-keyword parser '(:then))
                                     `((,pattern ,(next-loop-form parser)))
                                     first-step))))

(defun parse-loop-across (parser pattern type)
  (let* ((vector (gensym "VECTOR"))
         (index (gensym "INDEX"))
         (length (gensym "LENGTH"))
         (step `((,pattern (aref ,vector ,index)))))
    (make-loop-driver
     :bindings `((,vector (the vector ,(next-loop-form parser)))
                 ,@(loop-placeholder-bindings parser pattern type))
     :wrappers `((let ((,index 0) (,length (length ,vector))) (declare (fixnum ,index))))
     :advance (list (loop-end-form `(>= ,index ,length)))
     :first-step step
     :next-step step
     :settle `((setq ,index (+ ,index 1))))))

(defun loop-counter-type (type environment)
  "A counter ends one step past its limit, so its declared TYPE must lose its bounds."
  (unless (member type '(nil t))
    (dolist (wider '(fixnum integer rational double-float single-float float real number))
      (when (subtypep type wider environment)
        (return wider)))))

(defun positive-number-form (form)
  (let ((value (gensym "VALUE")))
    `(let ((,value ,form))
       (if (> ,value 0) ,value (error 'type-error :datum ,value :expected-type '(real (0)))))))

(defun next-loop-range-phrases (parser preposition)
  "Reads the phrases of an arithmetic subclause. Returns a list of (ROLE PREPOSITION FORM) in their
order, where ROLE is :START, :LIMIT or :BY, and whether they count downwards."
  (do ((phrases '())
       (preposition preposition (accept-loop-keyword parser '(:to :below :by :from :downto :above
                                                              :upto :upfrom :downfrom))))
      ((null preposition)
       (flet ((given (prepositions)
                (dolist (phrase phrases)
                  (when (member (second phrase) prepositions)
                    (return t)))))
         (let ((downp (given '(:downfrom :downto :above))))
           (when (and downp (given '(:upfrom :upto :below)))
             (loop-syntax-error parser "it counts both up and down"))
           (when (and downp (not (assoc :start phrases)))
             (loop-syntax-error parser "counting down needs a starting value"))
           (values (nreverse phrases) downp))))
    (let ((role (case preposition
                  ((:from :upfrom :downfrom) :start)
                  (:by :by)
                  (t :limit)))
          (form (next-loop-form parser)))
      (when (assoc role phrases)
        (loop-syntax-error parser "~a comes after ~a, which serves the same purpose"
                           preposition (second (assoc role phrases))))
      (push (list role preposition form) phrases))))

(defun parse-loop-range (parser pattern type preposition)
  (when (consp pattern)
    (loop-syntax-error parser "a number cannot be destructured"))
  (multiple-value-bind (phrases downp) (next-loop-range-phrases parser preposition)
    (let* ((environment (loop-parser-environment parser))
           (variable (or pattern (gensym "COUNTER")))
           (type (loop-counter-type type environment))
           (zero (or (loop-placeholder type environment) 0))
           (start zero)
           (step 1)
           (bindings '())
           (check '()))
      (flet ((hold (form)
               (first (first (push (list (gensym) form) bindings)))))
        (dolist (phrase phrases)
          (destructuring-bind (role preposition form) phrase
            (ecase role
              (:start (setq start (if (rationalp form) (+ form zero) form))
               (push (list variable start type) bindings))
              (:by (setq step (if (and (realp form) (plusp form))
                                  form
                                  (hold (positive-number-form form)))))
              (:limit (setq check (list (loop-end-form
                                         (list (case preposition
                                                 (:below '>=)
                                                 (:above '<=)
                                                 (t (if downp '< '>)))
                                               variable
                                               (if (realp form) form (hold form)))))))))))
      (unless (assoc :start phrases)
        (push (list variable start type) bindings))
      (let ((next (list (if downp '- '+) variable step)))
        ;; No program runs long enough to count past the fixnums by small steps from near zero.
        (when (and (integerp start) (< (abs start) 1000000000) (integerp step) (<= step 64))
          (setq next `(known-the 'fixnum ,next)))
        (make-loop-driver :bindings (nreverse bindings)
                          :next-step `((,variable ,next))
                          :check check)))))

(defun parse-loop-for (parser)
  (let* ((pattern (next-loop-pattern parser))
         (type (next-loop-type parser pattern t))
         (preposition (accept-loop-keyword parser '(:in :from := :below :across :on :being :to :upto
                                                    :upfrom :downfrom :downto :above :by))))
    (case preposition
      ((nil) (unexpected-loop-token parser "IN, ON, ACROSS, =, BEING or a range such as FROM"))
      (:in (parse-loop-list parser pattern type 'endp 'car))
      (:on (parse-loop-on parser pattern type))
      (:= (parse-loop-equals parser pattern type))
      (:across (parse-loop-across parser pattern type))
      (:being (parse-loop-path parser pattern type))
      (t (parse-loop-range parser pattern type preposition)))))

(defun parse-loop-repeat (parser)
  (let ((form (next-loop-form parser))
        (count (gensym "COUNT")))
    (make-loop-driver :bindings `((,count ,form))
                      :advance (list (loop-end-form `(<= ,count 0)))
                      :settle `((setq ,count ,(if (typep form 'fixnum)
                                                  `(known-the 'fixnum (- ,count 1))
                                                  `(- ,count 1)))))))
