;;;; Closures: an expression compiled into a tree of them.

(defun compile-expression (expression)
  (etypecase expression
    (number (lambda (frame) (declare (ignore frame)) expression))
    (symbol (let ((index (position expression '(a b c))))
              (lambda (frame) (svref frame index))))
    (cons (destructuring-bind (left right &optional other)
              (mapcar #'compile-expression (rest expression))
            (ecase (first expression)
              (+ (lambda (frame) (+ (funcall left frame) (funcall right frame))))
              (* (lambda (frame) (* (funcall left frame) (funcall right frame))))
              (< (lambda (frame) (< (funcall left frame) (funcall right frame))))
              (if (lambda (frame) (funcall (if (funcall left frame) right other) frame))))))))

(defun make-accumulator ()
  (let ((total 0))
    (lambda (amount) (setf total (mod (+ total amount) 1000003)))))

(defun run ()
  (let ((code (compile-expression '(if (< a b) (+ (* a 3) (* b c)) (+ a (* c (+ b 7))))))
        (accumulate (make-accumulator)))
    (dotimes (index 8000000 (funcall accumulate 0))
      (funcall accumulate (funcall code (vector (mod index 100) (mod index 37) 5))))))
