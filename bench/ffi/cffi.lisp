;;;; The workloads of workloads.lisp, written for CFFI.

(cffi:defcfun ("abs" c-abs) :int (n :int))
(cffi:defcfun ("ldexp" c-ldexp) :double (x :double) (exponent :int))
(cffi:defcfun ("strlen" c-strlen) :size (string :string))
(cffi:defcfun ("memchr" c-memchr) :pointer (memory :pointer) (byte :int) (size :size))
(cffi:defcstruct particle (charge :int) (mass :double))

(defun integer-calls ()
  (loop for i below 500000 sum (c-abs (- (logand i 255)))))

(defun double-calls ()
  (round (loop for i below 500000 sum (c-ldexp 1.5d0 (logand i 3)) of-type double-float)))

(defun string-calls ()
  (loop repeat 500000 sum (c-strlen "a short string")))

(defun pointer-calls ()
  (cffi:with-foreign-string (text "abcdefgh")
    (loop for i below 500000 count (cffi:null-pointer-p (c-memchr text (+ 96 (logand i 15)) 8)))))

(defun integer-arrays ()
  (cffi:with-foreign-object (array :int 10000)
    (let ((sum 0))
      (declare (fixnum sum))
      (dotimes (round 500 sum)
        (dotimes (i 10000)
          (setf (cffi:mem-aref array :int i) (+ i round)))
        (dotimes (i 10000)
          (setf sum (logand (+ sum (cffi:mem-aref array :int i)) #xffffff)))))))

(defun double-arrays ()
  (cffi:with-foreign-object (array :double 10000)
    (let ((sum 0d0))
      (declare (double-float sum))
      (dotimes (round 500 (round sum))
        (dotimes (i 10000)
          (setf (cffi:mem-aref array :double i) (coerce i 'double-float)))
        (dotimes (i 10000)
          (incf sum (cffi:mem-aref array :double i)))))))

(defun structure-slots ()
  (cffi:with-foreign-object (particle '(:struct particle))
    (cffi:with-foreign-slots ((charge mass) particle (:struct particle))
      (setf mass 0d0)
      (dotimes (i 5000000 (round mass))
        (setf charge (logand i 255))
        (incf mass 0.5d0)))))
