;;;; The pricing rules. Change them, then POST to /reload.

(defun discount (quantity)
  (cond ((>= quantity 100) 1/5)
        ((>= quantity 10) 1/10)
        (t 0)))

(defun price (item quantity)
  "The price in cents. LIST-PRICE comes from the JavaScript program."
  (check-type quantity (integer 1))
  (let ((each (or (list-price item) (error "We do not sell ~a." item))))
    (round (* each quantity (- 1 (discount quantity))))))
