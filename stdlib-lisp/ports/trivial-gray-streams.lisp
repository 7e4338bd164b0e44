;;;; The system trivial-gray-streams. It is the package GRAY, but for its own classes, whose
;;;; sequence and position functions take other arguments.

(in-package :cleat-core)

(macrolet ((define-packages (shared-names own-names)
             `(defpackage #:trivial-gray-streams
                (:use #:common-lisp)
                (:import-from #:gray ,@shared-names)
                (:export ,@shared-names ,@own-names))))
  (define-packages
    (#:stream-advance-to-column #:stream-clear-input #:stream-clear-output #:stream-finish-output
     #:stream-force-output #:stream-fresh-line #:stream-line-column #:stream-listen
     #:stream-peek-char #:stream-read-byte #:stream-read-char #:stream-read-char-no-hang
     #:stream-read-line #:stream-start-line-p #:stream-terpri #:stream-unread-char
     #:stream-write-byte #:stream-write-char #:stream-write-string)
    (#:fundamental-stream #:fundamental-input-stream #:fundamental-output-stream
     #:fundamental-character-stream #:fundamental-binary-stream
     #:fundamental-character-input-stream #:fundamental-character-output-stream
     #:fundamental-binary-input-stream #:fundamental-binary-output-stream
     #:stream-file-position #:stream-read-sequence #:stream-write-sequence
     #:trivial-gray-stream-mixin)))

(setf (definition :trivial-gray-streams :built-in-system) #'values)

(in-package :trivial-gray-streams)

(defclass fundamental-stream (gray:fundamental-stream) ())
(defclass fundamental-input-stream (fundamental-stream gray:fundamental-input-stream) ())
(defclass fundamental-output-stream (fundamental-stream gray:fundamental-output-stream) ())
(defclass fundamental-character-stream (fundamental-stream gray:fundamental-character-stream) ())
(defclass fundamental-binary-stream (fundamental-stream gray:fundamental-binary-stream) ())

(defclass fundamental-character-input-stream
    (fundamental-input-stream fundamental-character-stream gray:fundamental-character-input-stream)
  ())

(defclass fundamental-character-output-stream
    (fundamental-output-stream fundamental-character-stream
     gray:fundamental-character-output-stream)
  ())

(defclass fundamental-binary-input-stream
    (fundamental-input-stream fundamental-binary-stream gray:fundamental-binary-input-stream)
  ())

(defclass fundamental-binary-output-stream
    (fundamental-output-stream fundamental-binary-stream gray:fundamental-binary-output-stream)
  ())

(defclass trivial-gray-stream-mixin () ()
  (:documentation "Older programs name this as a superclass. It adds nothing."))

(defgeneric stream-read-sequence (stream sequence start end &key &allow-other-keys)
  (:documentation "Does the work of READ-SEQUENCE, and returns the first index not filled.")
  (:method ((stream fundamental-input-stream) sequence start end &key)
    (cleat-core::read-elements sequence stream start end)))

(defgeneric stream-write-sequence (stream sequence start end &key &allow-other-keys)
  (:documentation "Does the work of WRITE-SEQUENCE.")
  (:method ((stream fundamental-output-stream) sequence start end &key)
    (cleat-core::write-elements sequence stream start end)))

(defgeneric stream-file-position (stream)
  (:documentation "Does the work of FILE-POSITION with one argument.")
  (:method (stream) nil))

(defgeneric (setf stream-file-position) (position stream)
  (:documentation "Does the work of FILE-POSITION with two, and returns true if it moved.")
  (:method (position stream) nil))

(defmethod gray:stream-read-sequence ((stream fundamental-input-stream) sequence
                                      &optional (start 0) end)
  (stream-read-sequence stream sequence start (or end (length sequence))))

(defmethod gray:stream-write-sequence ((stream fundamental-output-stream) sequence
                                       &optional (start 0) end)
  (stream-write-sequence stream sequence start (or end (length sequence))))

(defmethod gray:stream-file-position ((stream fundamental-stream) &optional position)
  (if position
      (setf (stream-file-position stream) position)
      (stream-file-position stream)))
