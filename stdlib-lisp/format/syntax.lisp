;;;; The syntax of control strings (22.3).
;;;;
;;;; A control string parses into a list of ITEMS. An item is a string of literal text or a
;;;; directive. A bracketing directive, such as ~[, holds the items up to its partner as CLAUSES.

(in-package :cleat-core)

(defstruct (directive (:constructor make-directive (control start)) (:copier nil))
  control
  ;; The positions of the tilde and of the character after the directive.
  start
  end
  ;; In upper case.
  character
  ;; Each is an integer, a character, NIL if omitted, :ARGUMENT for V, or :COUNT for #.
  parameters
  colon-p
  at-p
  ;; The name in ~/name/, or the blanks after a tilde and a newline.
  text
  ;; For an opening bracket: lists of items, the ~; directives between them, and its partner.
  clauses
  separators
  closer)

;;; Errors

(defun directive-excerpt (directive)
  "The line of the control string that holds DIRECTIVE, and the blanks that lead up to it."
  (let* ((control (directive-control directive))
         (start (directive-start directive))
         (line-start (1+ (or (position #\Newline control :end start :from-end t) -1))))
    (list (subseq control line-start (position #\Newline control :start start))
          (substitute-if-not #\Space (lambda (character) (char= character #\Tab))
                             (subseq control line-start start)))))

(defun directive-error-of-type (directive type initargs message arguments)
  (error-of-type type initargs "Error in FORMAT: ~?~%  ~{~a~%  ~a~}^"
                 message arguments (directive-excerpt directive)))

(defun directive-error (directive message &rest arguments)
  "Signals an error whose report points at DIRECTIVE."
  (directive-error-of-type directive 'simple-error '() message arguments))

(defun directive-type-error (directive role datum type)
  (directive-error-of-type directive 'type-error (list :datum datum :expected-type type)
                           "the ~a ~s is not of type ~s." (list role datum type)))

;;; One directive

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

;;; Brackets

(defun closing-bracket (character)
  (case character (#\( #\)) (#\[ #\]) (#\{ #\}) (#\< #\>)))

(defun gather-clause (items opener)
  "Returns the items up to the ~; or the bracket that ends a clause of OPENER, and the rest of
ITEMS from that directive on. OPENER is NIL outside all brackets."
  (let ((clause '()))
    (loop while items
          do (let* ((item (first items))
                    (character (and (directive-p item) (directive-character item))))
               (when (member character '(#\; #\) #\] #\} #\>))
                 (check-clause-end item opener)
                 (return))
               (push item clause)
               (setf items (if (closing-bracket character)
                               (gather-clauses (rest items) item)
                               (rest items)))))
    (values (nreverse clause) items)))

(defun check-clause-end (directive opener)
  (let ((character (directive-character directive))
        (opening (and opener (directive-character opener))))
    (cond ((char= character #\;)
           (unless (member opening '(#\[ #\<))
             (directive-error directive "~~; must stand directly inside ~~[...~~] or ~~<...~~>.")))
          ((not opener)
           (directive-error directive "~~~c has nothing to close." character))
          ((char/= character (closing-bracket opening))
           (directive-error directive "~~~c cannot close ~~~c." character opening)))))

(defun gather-clauses (items opener)
  "Fills in the clauses of OPENER from ITEMS, and returns the items after its partner."
  (loop
    (multiple-value-bind (clause rest) (gather-clause items opener)
      (unless rest
        (directive-error opener "~~~c has no matching ~~~c." (directive-character opener)
                         (closing-bracket (directive-character opener))))
      (push clause (directive-clauses opener))
      (setf items (rest rest))
      (when (char/= (directive-character (first rest)) #\;)
        (setf (directive-clauses opener) (nreverse (directive-clauses opener))
              (directive-separators opener) (nreverse (directive-separators opener))
              (directive-closer opener) (first rest))
        (return items))
      (push (first rest) (directive-separators opener)))))

(defun parse-control-string (control)
  (values (gather-clause (scan-control-string control) nil)))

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
