;;;; Declared: a fast Fourier transform on a vector of complex doubles.

(declaim (optimize (speed 3) (safety 1)))

(deftype samples () '(simple-array (complex double-float) (*)))

(defun transform (data)
  "Leaves the frequencies in bit-reversed order."
  (declare (type samples data))
  (loop with size = (length data)
        for half of-type fixnum = (ash size -1) then (ash half -1)
        while (plusp half)
        do (loop with turn of-type (complex double-float) = (cis (/ (- pi) half))
                 for start of-type fixnum from 0 below size by (* 2 half)
                 do (loop with factor of-type (complex double-float) = #c(1d0 0d0)
                          for index of-type fixnum from start below (+ start half)
                          do (let ((a (aref data index))
                                   (b (aref data (+ index half))))
                               (setf (aref data index) (+ a b)
                                     (aref data (+ index half)) (* (- a b) factor)
                                     factor (* factor turn))))))
  data)

(defun run ()
  (let ((data (make-array 4096 :element-type '(complex double-float))))
    (loop for round from 1 to 1000
          do (dotimes (index 4096)
               (setf (aref data index) (complex (float (mod (* index round) 17) 1d0) 0d0)))
          sum (round (abs (aref (transform data) 5))))))
