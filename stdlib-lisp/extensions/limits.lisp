;;;; The conditions of the limits that EXT:SET-LIMIT sets.

(in-package :cleat-core)

(defun signal-heap-exhausted (size setter can-grow-p)
  "Return if the limit is to be raised."
  (let ((condition (make-condition 'ext:storage-exhausted :size size :setter setter)))
    (if can-grow-p
        (cerror "Raise the limit by half, and go on." condition)
        (error condition))))

(defun signal-binding-overflow (size)
  "Return if the limit is to be raised."
  (cerror "Raise the limit by half, and go on."
          'ext:stack-overflow :size size :type 'ext:binding-stack))
