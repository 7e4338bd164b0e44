;;;; Floats without declarations: bodies under gravity.

(defstruct body x y vx vy mass)

(defun advance (bodies step)
  (loop for (body . others) on bodies
        do (dolist (other others)
             (let* ((dx (- (body-x body) (body-x other)))
                    (dy (- (body-y body) (body-y other)))
                    (squared (+ (* dx dx) (* dy dy) 0.01d0))
                    (pull (/ step (* squared (sqrt squared)))))
               (decf (body-vx body) (* dx (body-mass other) pull))
               (decf (body-vy body) (* dy (body-mass other) pull))
               (incf (body-vx other) (* dx (body-mass body) pull))
               (incf (body-vy other) (* dy (body-mass body) pull)))))
  (dolist (body bodies)
    (incf (body-x body) (* step (body-vx body)))
    (incf (body-y body) (* step (body-vy body)))))

(defun run ()
  (let ((bodies (loop for index from 1 to 5
                      collect (make-body :x (* index 1d0) :y (/ 1d0 index)
                                         :vx 0d0 :vy (* 0.1d0 index) :mass (/ index 7d0)))))
    (dotimes (index 150000)
      (advance bodies 1d-4))
    (round (* 1000 (body-x (first bodies))))))
