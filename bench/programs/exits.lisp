;;;; Non-local exits: out of closures, by THROW, and through cleanups.

(defvar *cleanups* 0)

(defun walk (function tree)
  (cond ((consp tree) (walk function (car tree)) (walk function (cdr tree)))
        (tree (funcall function tree))))

(defun first-above (limit tree)
  (walk (lambda (leaf) (when (> leaf limit) (return-from first-above leaf))) tree)
  0)

(defun sum-up-to (limit tree)
  (let ((sum 0))
    (catch 'enough
      (unwind-protect (walk (lambda (leaf) (when (> (incf sum leaf) limit) (throw 'enough sum)))
                            tree)
        (incf *cleanups*)))
    sum))

(defun run ()
  (let ((tree (loop for row below 6 collect (loop for leaf below 6 collect (+ (* 6 row) leaf)))))
    (loop for index below 500000
          sum (+ (first-above (mod index 40) tree) (sum-up-to (mod index 700) tree)))))
