;;;; Floats without declarations: the Mandelbrot set, in single floats.

(defun escape-time (real imaginary)
  (do ((count 0 (1+ count))
       (x 0.0 (+ (- (* x x) (* y y)) real))
       (y 0.0 (+ (* 2 x y) imaginary)))
      ((or (= count 200) (> (+ (* x x) (* y y)) 4)) count)))

(defun run ()
  (loop for row below 400
        sum (loop for column below 400
                  sum (escape-time (- (/ column 160.0) 2) (- (/ row 200.0) 1)))))
