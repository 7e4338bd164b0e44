;;;; How many arguments a control string uses, for the compiler's check of calls to FORMAT.
;;;;
;;;; A NEED is a list of the least number, the most or NIL, and whether the items that follow are
;;;; sure to run and to take new arguments, so that they add to the least.

(in-package :cleat-core)

(defun need-in-turn (first second)
  (destructuring-bind (least most sure-p) first
    (list (if sure-p (+ least (first second)) least)
          (and most (second second) (+ most (second second)))
          (and sure-p (third second)))))

(defun need-of-either (first second)
  (list (min (first first) (first second))
        (and (second first) (second second) (max (second first) (second second)))
        (and (third first) (third second))))

(defun need-of-exactly (count)
  (list count count t))

(defun need-of-conditional (directive)
  (let ((clauses (mapcar #'need-of-items (directive-clauses directive)))
        (default-p (some #'directive-colon-p (directive-separators directive))))
    (if (directive-at-p directive)
        (need-of-either (need-of-exactly 1) (first clauses))
        (need-in-turn (need-of-exactly (if (first (directive-parameters directive)) 0 1))
                      (reduce #'need-of-either
                              (if (or default-p (directive-colon-p directive))
                                  clauses
                                  (cons (need-of-exactly 0) clauses)))))))

(defun need-of-directive (directive)
  (let ((unknown (list 0 nil nil))
        (colon-p (directive-colon-p directive))
        (at-p (directive-at-p directive))
        (clause (first (directive-clauses directive))))
    (case (directive-character directive)
      ((#\A #\S #\W #\C #\D #\B #\O #\X #\R #\F #\E #\G #\$ #\/) (need-of-exactly 1))
      (#\P (need-of-exactly (if colon-p 0 1)))
      (#\? (if at-p (list 1 nil nil) (need-of-exactly 2)))
      (#\* (if (or colon-p at-p (directive-parameters directive)) unknown (need-of-exactly 1)))
      (#\^ (list 0 0 nil))
      (#\( (need-of-items clause))
      (#\[ (need-of-conditional directive))
      (#\{ (if at-p unknown (need-of-exactly (if clause 1 2))))
      (#\< (if (and (directive-colon-p (directive-closer directive)) (not at-p))
               (need-of-exactly 1)
               unknown))
      (t (need-of-exactly 0)))))

(defun need-of-items (items)
  (let ((need (need-of-exactly 0)))
    (dolist (item items need)
      (when (directive-p item)
        (dolist (parameter (directive-parameters item))
          (case parameter
            (:argument (setq need (need-in-turn need (need-of-exactly 1))))
            (:count (setq need (need-in-turn need (list 0 nil t))))))
        (setq need (need-in-turn need (need-of-directive item)))))))

(defun format-argument-range (control)
  "Return the least number of arguments that CONTROL uses and the most, or NIL for no limit.
For a faulty string, return NIL, NIL and the error."
  (handler-case
      (let ((need (need-of-items (parse-control-string control))))
        ;; The package of a function that the string names may not exist yet.
        (unless (find #\/ control)
          (control-step control))
        (values (first need) (second need) nil))
    (error (condition) (values nil nil condition))))
