;;;; Matching the brackets of a control string, and dividing what they hold into clauses.

(in-package :cleat-core)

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
