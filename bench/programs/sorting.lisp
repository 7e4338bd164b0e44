;;;; Sorting, and the sequence functions around it.

(defun random-numbers (count seed)
  (loop repeat count
        collect (setf seed (mod (+ (* seed 1103515245) 12345) 2147483648))))

(defun run ()
  (loop for seed below 5
        sum (let* ((numbers (random-numbers 100000 seed))
                   (vector (sort (coerce numbers 'vector) #'<))
                   (pairs (stable-sort (mapcar (lambda (number) (cons (mod number 1000) number))
                                               numbers)
                                       #'> :key #'car)))
              (+ (aref vector 500)
                 (cdr (find 500 pairs :key #'car))
                 (count-if #'evenp vector)
                 (position (aref vector 90000) vector)
                 (length (remove-duplicates (mapcar #'car pairs)))
                 (reduce #'max (subseq vector 0 1000))))))
