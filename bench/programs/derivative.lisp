;;;; Symbolic list work: differentiating and simplifying expressions.

(defun derive (expression)
  (cond ((atom expression) (if (eq expression 'x) 1 0))
        ((member (first expression) '(+ -))
         (cons (first expression) (mapcar #'derive (rest expression))))
        ((eq (first expression) '*)
         (destructuring-bind (left right) (rest expression)
           `(+ (* ,(derive left) ,right) (* ,left ,(derive right)))))
        (t (error "Cannot differentiate ~s." expression))))

(defun simplify (expression)
  (if (atom expression)
      expression
      (let ((operator (first expression))
            (left (simplify (second expression)))
            (right (simplify (third expression))))
        (cond ((and (numberp left) (numberp right)) (funcall operator left right))
              ((and (eq operator '*) (or (eql left 0) (eql right 0))) 0)
              ((and (eq operator '*) (eql left 1)) right)
              ((and (eq operator '+) (eql left 0)) right)
              ((eql right (if (eq operator '*) 1 0)) left)
              (t (list operator left right))))))

(defun size (tree)
  (if (atom tree) 1 (+ (size (car tree)) (size (cdr tree)))))

(defun run ()
  (loop repeat 20000
        sum (size (simplify (derive (derive '(* (+ (* x x) (* a x)) (- (* x (* x b)) 5))))))))
