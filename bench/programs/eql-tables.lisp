;;;; EQL tables: memoising over integers, and counting symbols.

(defun collatz-length (number cache)
  (cond ((= number 1) 1)
        ((gethash number cache))
        (t (setf (gethash number cache)
                 (1+ (collatz-length (if (evenp number) (/ number 2) (1+ (* 3 number))) cache))))))

(defun run ()
  (let ((cache (make-hash-table))
        (counts (make-hash-table))
        (symbols (coerce (loop repeat 500 collect (gensym)) 'vector)))
    (dotimes (index 8000000)
      (incf (gethash (aref symbols (mod (* index 7) 500)) counts 0)))
    (+ (loop for number from 1 to 400000 maximize (collatz-length number cache))
       (loop for count being the hash-values of counts maximize count))))
