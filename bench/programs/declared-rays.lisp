;;;; Declared: casting rays at spheres, with vectors as structures of single floats.

(declaim (optimize (speed 3) (safety 1)) (inline vec minus dot))

(defstruct (vec (:constructor vec (x y z)) (:conc-name nil))
  (x 0.0 :type single-float)
  (y 0.0 :type single-float)
  (z 0.0 :type single-float))

(defstruct sphere
  (centre nil :type vec)
  (radius 1.0 :type single-float))

(defun minus (a b) (vec (- (x a) (x b)) (- (y a) (y b)) (- (z a) (z b))))
(defun dot (a b) (+ (* (x a) (x b)) (* (y a) (y b)) (* (z a) (z b))))

(declaim (ftype (function (sphere vec vec) (or null single-float)) hit))
(defun hit (sphere origin direction)
  (let* ((offset (minus (sphere-centre sphere) origin))
         (along (/ (dot offset direction) (sqrt (the (single-float 0.0) (dot direction direction)))))
         (inside (- (+ (* along along) (expt (sphere-radius sphere) 2)) (dot offset offset))))
    (and (plusp inside) (- along (sqrt inside)))))

(defun run ()
  (let ((scene (loop for n from -15 to 15
                     collect (make-sphere :centre (vec (float n) (float (mod (* n n) 7)) 20.0))))
        (eye (vec 0.0 0.0 0.0))
        (total 0))
    (declare (fixnum total))
    (dotimes (row 1000 total)
      (dotimes (column 1000)
        (let ((direction (vec (- column 500.0) (- row 500.0) 600.0))
              (nearest 99.0))
          (dolist (sphere scene)
            (setf nearest (min nearest (or (hit sphere eye direction) 99.0))))
          (incf total (truncate nearest)))))))
