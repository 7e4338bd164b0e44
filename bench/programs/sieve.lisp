;;;; Arrays without declarations: a sieve, and a table for dynamic programming.

(defun count-primes (limit)
  (let ((composite (make-array (1+ limit) :element-type 'bit :initial-element 0)))
    (loop for number from 2 to limit
          when (zerop (aref composite number))
            count t
            and do (loop for multiple from (* number number) to limit by number
                         do (setf (aref composite multiple) 1)))))

(defun edit-distance (left right)
  (let ((table (make-array (list (1+ (length left)) (1+ (length right))))))
    (loop for row from 0 to (length left)
          do (loop for column from 0 to (length right)
                   do (setf (aref table row column)
                            (if (or (zerop row) (zerop column))
                                (+ row column)
                                (min (1+ (aref table (1- row) column))
                                     (1+ (aref table row (1- column)))
                                     (+ (aref table (1- row) (1- column))
                                        (if (char= (char left (1- row)) (char right (1- column)))
                                            0
                                            1)))))))
    (aref table (length left) (length right))))

(defun run ()
  (let ((text (format nil "~{~r ~}" (loop for number below 60 collect number))))
    (+ (loop repeat 5 sum (count-primes 3000000))
       (loop repeat 20 sum (edit-distance text (reverse text))))))
