;;;; The direct places of floats. They go through Lisp vectors that lie over C's memory, so that the
;;;; compiler keeps the floats out of boxes. The other direct places are in open-coding.ts.

(in-package :cleat-ffi)

(defun read-foreign-float (pointer access key type)
  "The general path. The code around it has been compiled for a float of TYPE."
  (let ((value (foreign-ref pointer access key)))
    (if (typep value type)
        value
        (error "~s does not hold a ~s there. If that is meant, use WITH-CAST-POINTER."
               pointer type))))

(defmacro define-foreign-float-places (type (element field memory) (elements position index window))
  (flet ((element-of (vector index)
           `(aref (known-the '(simple-array ,type (*)) ,vector)
                  (known-the '(unsigned-byte 31) ,index))))
    `(progn
       (declaim (inline ,element (setf ,element) ,field (setf ,field) ,memory (setf ,memory)))
       (defun ,element (pointer access index)
         (let ((vector (,elements pointer index)))
           (if vector
               ,(element-of 'vector 'index)
               (known-the ',type (read-foreign-float pointer access index ',type)))))
       (defun (setf ,element) (value pointer access index)
         (let ((vector (,elements pointer index)))
           (if (and vector (typep value ',type))
               (setf ,(element-of 'vector 'index) value)
               (setf (foreign-ref pointer access index) value))
           value))
       (defun ,field (pointer access offset)
         (let ((index (,position pointer access offset)))
           (if index
               ,(element-of (list window 'pointer) 'index)
               (known-the ',type (read-foreign-float
                                  pointer access (foreign-access-slot access) ',type)))))
       (defun (setf ,field) (value pointer access offset)
         (let ((index (,position pointer access offset)))
           (if (and index (typep value ',type))
               (setf ,(element-of (list window 'pointer) 'index) value)
               (setf (foreign-ref pointer access (foreign-access-slot access)) value))
           value))
       (defun ,memory (pointer access offset)
         (let ((index (,index pointer access offset)))
           (if index
               ,(element-of (list window 'pointer) 'index)
               (known-the ',type (foreign-ref pointer access offset)))))
       (defun (setf ,memory) (value pointer access offset)
         (let ((index (,index pointer access offset)))
           (if (and index (typep value ',type))
               (setf ,(element-of (list window 'pointer) 'index) value)
               (setf (foreign-ref pointer access offset) value))
           value)))))

(define-foreign-float-places single-float
    (foreign-float32-element foreign-float32-field foreign-float32-memory)
    (foreign-float32-elements foreign-float32-position foreign-float32-index
     foreign-float32-window))

(define-foreign-float-places double-float
    (foreign-float64-element foreign-float64-field foreign-float64-memory)
    (foreign-float64-elements foreign-float64-position foreign-float64-index
     foreign-float64-window))
