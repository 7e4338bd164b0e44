;;;; static-vectors. Any vector of numbers that C can share keeps its address, so it need only be kept.

(in-package :static-vectors)

(defvar *live-vectors* (make-hash-table :test 'eq) "Those that have not been freed.")

(defun fill-foreign-memory (pointer length value)
  "Set LENGTH octets at POINTER to VALUE."
  (foreign-funcall "memset" :pointer pointer :int value :unsigned-long length :pointer)
  pointer)

(defun replace-foreign-memory (to from length)
  "Copy LENGTH octets."
  (foreign-funcall "memmove" :pointer to :pointer from :unsigned-long length :pointer)
  to)

(defun %allocate-static-vector (length element-type &optional alignment)
  (declare (ignore alignment))
  (let ((vector (make-array length :element-type element-type)))
    (setf (gethash vector *live-vectors*) vector)))

(defun static-vector-pointer (vector &key (offset 0))
  "A pointer to the elements of VECTOR, plus OFFSET octets."
  (with-pointer-to-vector-data (pointer vector)
    (make-pointer (+ (pointer-address pointer) offset))))

(defun free-static-vector (vector)
  "Leave VECTOR to the garbage collector."
  (remhash vector *live-vectors*)
  (values))

(defmacro with-static-vector ((variable length &rest options) &body body)
  "Run BODY with VARIABLE bound to a new static vector."
  (let ((vector (gensym "VECTOR")))
    `(let ((,vector (make-static-vector ,length ,@options)))
       (unwind-protect (let ((,variable ,vector)) ,@body)
         (free-static-vector ,vector)))))
