;;;; Symbolic list work: a small Prolog, with association lists for bindings.

(defun variablep (term)
  (and (symbolp term) (char= (char (symbol-name term) 0) #\?)))

(defun resolve (term bindings)
  (let ((binding (and (variablep term) (assoc term bindings))))
    (if binding (resolve (cdr binding) bindings) term)))

(defun unify (left right bindings)
  (if (eq bindings :fail)
      :fail
      (let ((left (resolve left bindings))
            (right (resolve right bindings)))
        (cond ((eql left right) bindings)
              ((variablep left) (acons left right bindings))
              ((variablep right) (acons right left bindings))
              ((and (consp left) (consp right))
               (unify (cdr left) (cdr right) (unify (car left) (car right) bindings)))
              (t :fail)))))

(defun variables (term &optional found)
  (cond ((variablep term) (adjoin term found))
        ((atom term) found)
        (t (variables (cdr term) (variables (car term) found)))))

(defun fresh-copy (clause)
  (sublis (mapcar (lambda (variable) (cons variable (copy-symbol variable))) (variables clause))
          clause))

(defparameter *clauses*
  '(((pick ?x (?x . ?rest) ?rest))
    ((pick ?x (?y . ?rest) (?y . ?others)) (pick ?x ?rest ?others))
    ((permute () ()))
    ((permute ?list (?x . ?tail)) (pick ?x ?list ?rest) (permute ?rest ?tail))))

(defun count-proofs (goals bindings)
  (cond ((eq bindings :fail) 0)
        ((null goals) 1)
        (t (loop for clause in *clauses*
                 when (eq (caar clause) (caar goals))
                   sum (let ((fresh (fresh-copy clause)))
                         (count-proofs (append (rest fresh) (rest goals))
                                       (unify (first fresh) (first goals) bindings)))))))

(defun run ()
  (loop repeat 3 sum (count-proofs '((permute (1 2 3 4 5 6 7) ?answer)) '())))
