;;;; Backtracking with local functions and early exits.

(defun count-solutions (size)
  (labels ((safep (column placed)
             (loop for other in placed
                   for distance from 1
                   never (or (= other column) (= (abs (- other column)) distance))))
           (place (row placed)
             (if (= row size)
                 1
                 (loop for column below size
                       when (safep column placed)
                         sum (place (1+ row) (cons column placed))))))
    (place 0 '())))

(defun run ()
  (count-solutions 12))
