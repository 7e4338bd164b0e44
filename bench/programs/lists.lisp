;;;; Building, mapping, filtering and summing lists.

(defun iota (count)
  (let ((numbers '()))
    (dotimes (number count (nreverse numbers))
      (push number numbers))))

(defun run ()
  (loop repeat 1500
        sum (let ((numbers (iota 10000)))
              (reduce #'+ (append (remove-if #'oddp (mapcar (lambda (n) (* 3 n)) numbers))
                                  (reverse numbers))))))
