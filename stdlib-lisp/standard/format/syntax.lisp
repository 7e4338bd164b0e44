;;;; The syntax of control strings (22.3).
;;;;
;;;; A control string parses into a list of ITEMS. An item is a string of literal text or a
;;;; directive. A bracketing directive, such as ~[, holds the items up to its partner as CLAUSES.

(in-package :cleat-core)

(defun directive-character-at (directive index)
  (let ((control (directive-control directive)))
    (if (< index (length control))
        (char control index)
        (directive-error directive "the control string ends inside a directive."))))

(defun scan-directive-parameter (directive index)
  "The parameter at INDEX, and the index after it."
  (let ((control (directive-control directive)))
    (case (directive-character-at directive index)
      ((#\v #\V) (values :argument (1+ index)))
      (#\# (values :count (1+ index)))
      (#\' (values (directive-character-at directive (1+ index)) (+ index 2)))
      ((#\+ #\- #\0 #\1 #\2 #\3 #\4 #\5 #\6 #\7 #\8 #\9)
       (let ((end (1+ index)))
         (loop while (char<= #\0 (directive-character-at directive end) #\9)
               do (incf end))
         (values (parse-integer control :start index :end end :junk-allowed t) end)))
      (t (values nil index)))))

(defun scan-directive-parameters (directive index)
  (let ((parameters '()))
    (loop
      (multiple-value-bind (parameter end) (scan-directive-parameter directive index)
        (let ((more-p (char= (directive-character-at directive end) #\,)))
          (when (or parameter more-p)
            (push parameter parameters))
          (unless more-p
            (setf (directive-parameters directive) (nreverse parameters))
            (return end))
          (setf index (1+ end)))))))

(defun scan-directive-modifiers (directive index)
  (loop
    (let ((character (directive-character-at directive index)))
      (when (case character
              (#\: (shiftf (directive-colon-p directive) t))
              (#\@ (shiftf (directive-at-p directive) t))
              (t (return index)))
        (directive-error directive "the modifier ~c is given twice." character))
      (incf index))))

(defun scan-directive-text (directive index)
  "Takes in what belongs to DIRECTIVE after its character, and returns the index after that."
  (let ((control (directive-control directive)))
    (case (directive-character directive)
      (#\/
       (let ((end (or (position #\/ control :start index)
                      (directive-error directive "the function's name has no closing slash."))))
         (setf (directive-text directive) (subseq control index end))
         (1+ end)))
      (#\Newline
       (let ((end index))
         (loop while (and (< end (length control))
                          (member (char control end) '(#\Space #\Tab #\Page #\Return)))
               do (incf end))
         (setf (directive-text directive) (subseq control index end))
         end))
      (t index))))

(defun scan-directive (control start)
  (let* ((directive (make-directive control start))
         (index (scan-directive-modifiers directive
                                          (scan-directive-parameters directive (1+ start)))))
    (setf (directive-character directive) (char-upcase (char control index))
          (directive-end directive) (scan-directive-text directive (1+ index)))
    directive))

(defun scan-control-string (control)
  "The items of CONTROL as they stand, with no brackets matched."
  (loop with start = 0
        for tilde = (position #\~ control :start start)
        for directive = (and tilde (scan-directive control tilde))
        when (< start (or tilde (length control)))
          collect (subseq control start tilde)
        while directive
        collect directive
        do (setf start (directive-end directive))))

(defun parse-control-string (control)
  (let ((items (scan-control-string control)))
    (dolist (item items items)
      (when (and (directive-p item) (find (directive-character item) "()[]{}<>;"))
        (return (values (gather-clause items nil)))))))

(defun check-directive-syntax (directive parameter-count modifiers)
  "MODIFIERS lists those that DIRECTIVE takes, out of :COLON, :AT and :BOTH."
  (let ((character (directive-character directive))
        (given (if (directive-colon-p directive)
                   (if (directive-at-p directive) :both :colon)
                   (and (directive-at-p directive) :at))))
    (when (> (length (directive-parameters directive)) parameter-count)
      (directive-error directive "~~~:c takes ~[no~:;at most ~:*~d~] parameter~:p."
                       character parameter-count))
    (when (and given (not (member given modifiers)))
      (directive-error directive "~~~:c does not take ~a." character
                       (case given
                         (:colon "a colon")
                         (:at "an at-sign")
                         (t "both a colon and an at-sign"))))))
