;;;; Control flow (22.3.7), the miscellaneous operations (22.3.8) and ~^ (22.3.9.2).

(in-package :cleat-core)

(defun go-to-argument (arguments index directive)
  (let ((remaining (arguments-all arguments)))
    (when (minusp index)
      (directive-error directive "there is no argument to go back to."))
    (loop repeat index
          do (if (consp remaining)
                 (pop remaining)
                 (directive-error directive "there is no argument number ~d." index)))
    (setf (arguments-remaining arguments) remaining)))

(defun back-up-arguments (arguments count directive)
  (let ((latest (arguments-latest arguments))
        (remaining (arguments-remaining arguments)))
    (if (and (eql count 1) latest (eq (cdr latest) remaining))
        (setf (arguments-remaining arguments) latest)
        (let ((index (loop for tail on (arguments-all arguments)
                           until (eq tail remaining)
                           count t)))
          (go-to-argument arguments (- index count) directive)))))

(define-directive compile-go-to-directive (:colon :at) ((count nil (integer 0)))
  (cond (at-p (go-to-argument arguments (or count 0) directive))
        (colon-p (back-up-arguments arguments (or count 1) directive))
        (t (loop repeat (or count 1) do (next)))))

(define-directive compile-recursive-directive (:at) ()
  (let ((step (control-step (next (or string function)))))
    (funcall step stream (if at-p arguments (make-format-arguments (next list))))))

;;; Conditionals

(defun compile-conditional-directive (directive)
  (let* ((clauses (mapcar #'compile-format-items (directive-clauses directive)))
         (separators (directive-separators directive))
         (last-separator (first (last separators)))
         (numbered-p (not (or (directive-colon-p directive) (directive-at-p directive)))))
    (check-directive-syntax (directive-closer directive) 0 '(:colon :at :both))
    (dolist (separator separators)
      ;; ~:[a~:;b~] is a slip that other Lisps let pass, so libraries have it.
      (when (and (directive-colon-p separator) (not (eq separator last-separator)))
        (directive-error separator "~~:; can only precede the last clause of ~~[."))
      (check-directive-syntax separator 0 '(:colon)))
    (cond (numbered-p
           (compile-numbered-choice directive clauses
                                    (and last-separator (directive-colon-p last-separator))))
          ((directive-colon-p directive)
           (unless (= (length clauses) 2)
             (directive-error directive "~~:[ takes exactly two clauses."))
           (destructuring-bind (alternative consequent) clauses
             (directive-step (directive :colon) ()
               (funcall (if (next) consequent alternative) stream arguments))))
          (t
           (when separators
             (directive-error directive "~~@[ takes exactly one clause."))
           (directive-step (directive :at) ()
             (when (next)
               (back-up-arguments arguments 1 directive)
               (funcall (first clauses) stream arguments)))))))

(defun compile-numbered-choice (directive clauses default-p)
  (let ((numbered (coerce (if default-p (butlast clauses) clauses) 'simple-vector))
        (default (and default-p (first (last clauses)))))
    (directive-step (directive) ((choice nil integer))
      (let* ((index (or choice (next integer)))
             (clause (if (< -1 index (length numbered)) (svref numbered index) default)))
        (and clause (funcall clause stream arguments))))))

;;; Iteration

(defun iterate-over-arguments (step source limit once-p stream directive)
  (loop while (and (or once-p (arguments-remaining source))
                   (or (null limit) (>= (decf limit) 0)))
        do (let ((before (arguments-remaining source)))
             (when (funcall step stream source)
               (return))
             (when (and before
                        (null limit)
                        (eq before (arguments-remaining source))
                        (not (and (consp before) (eq (cdr before) before))))
               (directive-error directive "the iteration uses no argument, so it would never end."))
             (setf once-p nil))))

(defun iterate-over-sublists (step source limit once-p stream directive)
  (loop while (and (or once-p (arguments-remaining source))
                   (or (null limit) (>= (decf limit) 0)))
        do (let ((sublist (and (arguments-remaining source)
                               (next-argument-of-type list source directive))))
             (when (eq (funcall step stream (make-format-arguments sublist source))
                       :escape-iteration)
               (return))
             (setf once-p nil))))

(defun compile-iteration-directive (directive)
  (let* ((items (first (directive-clauses directive)))
         (body (and items (compile-format-items items)))
         (once-p (directive-colon-p (directive-closer directive))))
    (check-directive-syntax (directive-closer directive) 0 '(:colon :at :both))
    (directive-step (directive :colon :at :both) ((limit nil integer))
      (let* ((step (or body (control-step (next (or string function)))))
             (source (if at-p arguments (make-format-arguments (next list)))))
        (if colon-p
            (iterate-over-sublists step source limit once-p stream directive)
            (iterate-over-arguments step source limit once-p stream directive))
        nil))))

(defun escape-parameters-hold-p (first second third directive)
  "Whether ~^ fires for these parameters, of which one at least is not NIL."
  (let ((given (remove nil (list first second third))))
    (case (length given)
      (1 (eql (first given) 0))
      (2 (eql (first given) (second given)))
      (t (cond ((every #'integerp given) (<= first second third))
               ((every #'characterp given) (char<= first second third))
               (t (directive-error directive "~s, ~s and ~s cannot be put in order."
                                   first second third)))))))

(defun compile-escape-directive (directive)
  (directive-step (directive :colon) ((first nil t) (second nil t) (third nil t))
    (let ((source (if colon-p (arguments-sublists arguments) arguments)))
      (unless source
        (directive-error directive "~~:^ can only be used inside ~~:{ or ~~:@{."))
      (and (if (or first second third)
               (escape-parameters-hold-p first second third directive)
               (null (arguments-remaining source)))
           (if colon-p :escape-iteration :escape)))))

;;; Plurals and case conversion

(define-directive compile-plural-directive (:colon :at :both) ()
  (when colon-p
    (back-up-arguments arguments 1 directive))
  (write-string (if (eql (next) 1)
                    (if at-p "y" "")
                    (if at-p "ies" "s"))
                stream))

(defun compile-case-directive (directive)
  (let ((body (compile-format-items (first (directive-clauses directive)))))
    (check-directive-syntax (directive-closer directive) 0 '(:colon :at :both))
    (directive-step (directive :colon :at :both) ()
      (funcall body (make-case-converting-stream stream colon-p at-p) arguments))))
