;;;; The build runs this before it saves V8's code caches, so that they hold what scripts use.

(defvar *total* 0)

(defun add (numbers &key (scale 1))
  (dolist (number numbers *total*)
    (when (plusp number)
      (incf *total* (* scale number)))))

(format t "~a ~s ~d~%" "Total" :is (add (list 1 2 3)))
(print (loop for index below 3 collect (cons index "text")))

(defclass counter ()
  ((count :initarg :count :initform 0 :accessor counter-count))
  (:default-initargs :count 1))

(defmethod initialize-instance :after ((counter counter) &key)
  (with-slots (count) counter
    (incf count)))

(defgeneric advance (counter &key))

(defmethod advance ((counter counter) &key (by 1))
  (incf (counter-count counter) by))

(defmethod advance :around ((counter counter) &key)
  (call-next-method))

(define-condition overrun (error)
  ((counter :initarg :counter :reader overrun-counter))
  (:report "Overrun."))

(dotimes (round 40)
  (let ((counter (make-instance 'counter :count round)))
    (advance counter :by 2)
    (handler-bind ((overrun #'continue))
      (restart-case (error 'overrun :counter counter)
        (continue () (print counter))))
    (princ (nth-value 1 (ignore-errors (error "Round ~d" round))))
    (handler-case (check-type counter list)
      (type-error (condition) (princ condition)))))
