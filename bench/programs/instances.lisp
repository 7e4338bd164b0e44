;;;; CLOS: making instances, with initializers and accessors.

(defclass account ()
  ((owner :initarg :owner :reader owner)
   (balance :initarg :balance :initform 0 :accessor balance)))

(defclass savings (account)
  ((rate :initarg :rate :accessor rate))
  (:default-initargs :rate 3))

(defmethod initialize-instance :after ((account savings) &key (bonus 0))
  (incf (balance account) bonus))

(defun run ()
  (loop for index below 5000000
        sum (let ((account (if (evenp index)
                               (make-instance 'account :owner index :balance 10)
                               (make-instance 'savings :owner index :bonus 5))))
              (incf (balance account) (mod (owner account) 7)))))
