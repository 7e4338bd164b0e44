;;;; Bignums: factorials, and the digits of pi from a spigot.

(defun factorial (number)
  (loop with product = 1
        for factor from 2 to number
        do (setf product (* product factor))
        finally (return product)))

(defun pi-digit-sum (count)
  (let ((q 1) (r 0) (s 1) (k 1) (digit 3) (l 3) (sum 0))
    (loop while (plusp count)
          do (if (< (+ (* 4 q) r (- s)) (* digit s))
                 (psetf sum (+ sum digit)
                        count (1- count)
                        q (* 10 q)
                        r (* 10 (- r (* digit s)))
                        digit (- (floor (* 10 (+ (* 3 q) r)) s) (* 10 digit)))
                 (psetf q (* q k)
                        r (* (+ (* 2 q) r) l)
                        s (* s l)
                        k (1+ k)
                        digit (floor (+ (* q (+ (* 7 k) 2)) (* r l)) (* s l))
                        l (+ l 2))))
    sum))

(defun run ()
  (+ (pi-digit-sum 2500)
     (loop repeat 10 sum (length (princ-to-string (factorial 5000))))))
