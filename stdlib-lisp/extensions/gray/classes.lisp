;;;; The classes of Gray streams, and what any stream can be asked.

(in-package :cleat-core)

(defclass gray:fundamental-stream (standard-object stream)
  ((gray-open-p :initform t))
  (:documentation "The superclass of all streams that are defined in Lisp."))

(defclass gray:fundamental-input-stream (gray:fundamental-stream) ())
(defclass gray:fundamental-output-stream (gray:fundamental-stream) ())
(defclass gray:fundamental-character-stream (gray:fundamental-stream) ())
(defclass gray:fundamental-binary-stream (gray:fundamental-stream) ())

(defclass gray:fundamental-character-input-stream
    (gray:fundamental-input-stream gray:fundamental-character-stream)
  ()
  (:documentation "A subclass needs methods for STREAM-READ-CHAR and STREAM-UNREAD-CHAR."))

(defclass gray:fundamental-character-output-stream
    (gray:fundamental-output-stream gray:fundamental-character-stream)
  ()
  (:documentation "A subclass needs a method for STREAM-WRITE-CHAR."))

(defclass gray:fundamental-binary-input-stream
    (gray:fundamental-input-stream gray:fundamental-binary-stream)
  ()
  (:documentation "A subclass needs methods for STREAM-READ-BYTE and STREAM-ELEMENT-TYPE."))

(defclass gray:fundamental-binary-output-stream
    (gray:fundamental-output-stream gray:fundamental-binary-stream)
  ()
  (:documentation "A subclass needs methods for STREAM-WRITE-BYTE and STREAM-ELEMENT-TYPE."))

;;; Standard functions that become generic

(defun make-stream-function-generic (name lambda-list)
  (replace-stream-function
   name
   (make-instance 'standard-generic-function
                  :name name :lambda-list lambda-list
                  :documentation (function-documentation (fdefinition name)))))

(make-stream-function-generic 'close '(stream &key abort))

(dolist (name '(open-stream-p input-stream-p output-stream-p interactive-stream-p
                stream-element-type))
  (make-stream-function-generic name '(stream)))

(defmethod close (stream &key abort)
  (built-in-close stream abort))

(defmethod close ((stream gray:fundamental-stream) &key abort)
  (declare (ignore abort))
  (setf (slot-value stream 'gray-open-p) nil)
  t)

(defmethod open-stream-p (stream)
  (built-in-open-stream-p stream))

(defmethod open-stream-p ((stream gray:fundamental-stream))
  (slot-value stream 'gray-open-p))

(defmethod input-stream-p (stream)
  (built-in-input-stream-p stream))

(defmethod input-stream-p ((stream gray:fundamental-stream))
  (typep stream 'gray:fundamental-input-stream))

(defmethod output-stream-p (stream)
  (built-in-output-stream-p stream))

(defmethod output-stream-p ((stream gray:fundamental-stream))
  (typep stream 'gray:fundamental-output-stream))

(defmethod interactive-stream-p (stream)
  (built-in-interactive-stream-p stream))

(defmethod interactive-stream-p ((stream gray:fundamental-stream))
  nil)

(defmethod stream-element-type (stream)
  (built-in-stream-element-type stream))

(defmethod stream-element-type ((stream gray:fundamental-stream))
  (if (typep stream 'gray:fundamental-character-stream) 'character '(unsigned-byte 8)))

;;; Positions

(defgeneric gray:stream-file-position (stream &optional position)
  (:documentation "Does the work of FILE-POSITION. POSITION is an integer or :END.")
  (:method ((stream gray:fundamental-stream) &optional position)
    (declare (ignore position))
    nil))

(defgeneric gray:stream-file-length (stream)
  (:documentation "Does the work of FILE-LENGTH.")
  (:method ((stream gray:fundamental-stream))
    (error 'type-error :datum stream :expected-type 'file-stream)))
