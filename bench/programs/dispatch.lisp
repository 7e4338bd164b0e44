;;;; CLOS: dispatch on one and two arguments, :AROUND methods and CALL-NEXT-METHOD.

(defclass shape () ((scale :initarg :scale :initform 1 :accessor scale)))
(defclass rectangle (shape)
  ((width :initarg :width :reader width) (height :initarg :height :reader height)))
(defclass square (rectangle) ())
(defclass disc (shape) ((radius :initarg :radius)))

(defgeneric area (shape))
(defmethod area ((shape rectangle)) (* (width shape) (height shape)))
(defmethod area ((shape square)) (1+ (call-next-method)))
(defmethod area ((shape disc)) (with-slots (radius) shape (* 3 radius radius)))
(defmethod area :around ((shape shape)) (* (scale shape) (call-next-method)))

(defgeneric overlap (left right)
  (:method ((left shape) (right shape)) 1)
  (:method ((left disc) (right rectangle)) 2)
  (:method ((left square) (right square)) (+ 3 (call-next-method))))

(defun run ()
  (let ((shapes (list (make-instance 'rectangle :width 2 :height 3)
                      (make-instance 'square :width 4 :height 4 :scale 2)
                      (make-instance 'disc :radius 5))))
    (loop repeat 4000000
          sum (loop for (shape next) on shapes
                    sum (+ (area shape) (overlap shape (or next shape)))))))
