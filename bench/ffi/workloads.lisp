;;;; UFFI workloads, for Cleat and for the original on SBCL. Each returns a checksum.

(uffi:def-function ("abs" c-abs) ((n :int)) :returning :int)
(uffi:def-function ("ldexp" c-ldexp) ((x :double) (exponent :int)) :returning :double)
(uffi:def-function ("strlen" c-strlen) ((string :cstring)) :returning :unsigned-long)
(uffi:def-function ("memchr" c-memchr) ((memory :pointer-void) (byte :int) (size :unsigned-long))
  :returning :pointer-void)

(defconstant +calls+ 500000)

(defun integer-calls ()
  (loop for i below +calls+ sum (c-abs (- (logand i 255)))))

(defun double-calls ()
  (let ((sum 0d0))
    (declare (double-float sum))
    (dotimes (i +calls+ (round sum))
      (incf sum (c-ldexp 1.5d0 (logand i 3))))))

(defun string-calls ()
  (loop repeat +calls+ sum (c-strlen "a short string")))

(defun pointer-calls ()
  (uffi:with-foreign-string (text "abcdefgh")
    (loop for i below +calls+
          count (uffi:null-pointer-p (c-memchr text (+ 96 (logand i 15)) 8)))))

;;; The pointers are declared. Without that, SBCL's accessors are hundreds of times slower.

(uffi:def-struct particle (charge :int) (mass :double))
(uffi:def-type int-pointer (* :int))
(uffi:def-type double-pointer (* :double))
(uffi:def-type particle-pointer (* particle))

(defconstant +elements+ 10000)
(defconstant +rounds+ 500)

(defun integer-arrays ()
  (let ((array (uffi:allocate-foreign-object :int +elements+))
        (sum 0))
    (declare (type int-pointer array) (fixnum sum))
    (dotimes (round +rounds+)
      (dotimes (i +elements+)
        (setf (uffi:deref-array array '(:array :int) i) (+ i round)))
      (dotimes (i +elements+)
        (setf sum (logand (+ sum (uffi:deref-array array '(:array :int) i)) #xffffff))))
    (uffi:free-foreign-object array)
    sum))

(defun double-arrays ()
  (let ((array (uffi:allocate-foreign-object :double +elements+))
        (sum 0d0))
    (declare (type double-pointer array) (double-float sum))
    (dotimes (round +rounds+)
      (dotimes (i +elements+)
        (setf (uffi:deref-array array '(:array :double) i) (coerce i 'double-float)))
      (dotimes (i +elements+)
        (incf sum (uffi:deref-array array '(:array :double) i))))
    (uffi:free-foreign-object array)
    (round sum)))

(defun structure-slots ()
  (let ((particle (uffi:allocate-foreign-object 'particle)))
    (declare (type particle-pointer particle))
    (setf (uffi:get-slot-value particle 'particle 'mass) 0d0)
    (dotimes (i (* +rounds+ +elements+))
      (setf (uffi:get-slot-value particle 'particle 'charge) (logand i 255))
      (incf (uffi:get-slot-value particle 'particle 'mass) 0.5d0))
    (prog1 (round (uffi:get-slot-value particle 'particle 'mass))
      (uffi:free-foreign-object particle))))
