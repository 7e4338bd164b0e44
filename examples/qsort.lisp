;;;; C's qsort, with comparisons written in Lisp.

(uffi:def-function "qsort" ((base :pointer-void) (count :unsigned-long) (size :unsigned-long)
                            (compare :pointer-void))
  :returning :void)

(defun ordering (left right)
  (cond ((< left right) -1) ((> left right) 1) (t 0)))

;;; A specialised Lisp vector is sorted in place.

(ffi:defcallback compare-integers :int ((left (* :int)) (right (* :int)))
  (ordering (uffi:deref-pointer left :int) (uffi:deref-pointer right :int)))

(let ((numbers (make-array 5 :element-type '(signed-byte 32) :initial-contents '(40 1 -7 12 3))))
  (qsort numbers (length numbers) (uffi:size-of-foreign-type :int) (ffi:callback 'compare-integers))
  (format t "~s~%" numbers))

;;; So is an array of structures in C's memory.

(uffi:def-struct planet (name :cstring) (distance :double))

(defmacro planet-slot (planet slot)
  `(uffi:get-slot-value ,planet 'planet ',slot))

(ffi:defcallback compare-planets :int ((left (* planet)) (right (* planet)))
  (ordering (planet-slot left distance) (planet-slot right distance)))

(uffi:with-foreign-object (planets '(:array planet 4))
  (loop for (name distance) in '(("Mars" 1.52d0) ("Jupiter" 5.2d0) ("Mercury" 0.39d0) ("Earth" 1d0))
        for index from 0
        for planet = (uffi:deref-array planets '(:array planet) index)
        do (setf (planet-slot planet name) name
                 (planet-slot planet distance) distance))
  (qsort planets 4 (uffi:size-of-foreign-type 'planet) (ffi:callback 'compare-planets))
  (dotimes (index 4)
    (let ((planet (uffi:deref-array planets '(:array planet) index)))
      (format t "~a ~,2f~%" (planet-slot planet name) (planet-slot planet distance)))))
