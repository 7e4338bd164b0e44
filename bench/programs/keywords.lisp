;;;; Keyword, optional and rest arguments, and multiple values.

(defun price (amount &key (discount 0) (tax 20) (shipping 5 shipping-p))
  (+ (floor (* (- amount discount) (+ 100 tax)) 100) (if shipping-p shipping 0)))

(defun split (number &optional (base 10))
  (multiple-value-bind (high low) (floor number base)
    (values low high base)))

(defun total (&rest amounts)
  (let ((sum 0))
    (dolist (amount amounts sum)
      (incf sum amount))))

(defun run ()
  (loop for index below 8000000
        sum (multiple-value-bind (low high) (split (mod index 1000))
              (total (price low) (price high :tax 7 :discount 1) (price 9 :shipping low)))))
