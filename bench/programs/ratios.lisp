;;;; Ratios: small ones in bulk, and harmonic numbers with large terms.

(defun harmonic (count)
  (loop for number from 1 to count sum (/ number)))

(defun run ()
  (+ (integer-length (denominator (harmonic 6000)))
     (loop for numerator from 1 to 1500
           sum (loop for denominator from 1 to 1000
                     count (< (* (+ (/ numerator denominator) 1/3) 3/4) 2)))))
