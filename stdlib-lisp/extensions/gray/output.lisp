;;;; Writing to Gray streams.

(in-package :cleat-core)

(defgeneric gray:stream-write-char (stream character)
  (:documentation "Writes CHARACTER."))

(defgeneric gray:stream-write-byte (stream integer)
  (:documentation "Writes INTEGER."))

(defgeneric gray:stream-line-column (stream)
  (:documentation "The column of the next character, counted from 0, or NIL if it is unknown.")
  (:method ((stream gray:fundamental-output-stream))
    nil))

(defgeneric gray:stream-start-line-p (stream)
  (:documentation "True if the next character is known to begin a line.")
  (:method ((stream gray:fundamental-output-stream))
    (eql (gray:stream-line-column stream) 0)))

(defgeneric gray:stream-write-string (stream string &optional start end)
  (:documentation "Writes the characters of STRING from START to END.")
  (:method ((stream gray:fundamental-output-stream) string &optional (start 0) end)
    (loop for index from start below (or end (length string))
          do (gray:stream-write-char stream (char string index)))
    string))

(defgeneric gray:stream-terpri (stream)
  (:documentation "Ends the line.")
  (:method ((stream gray:fundamental-output-stream))
    (gray:stream-write-char stream #\Newline)
    nil))

(defgeneric gray:stream-fresh-line (stream)
  (:documentation "Ends the line unless it is known to be empty, and returns true if it did.")
  (:method ((stream gray:fundamental-output-stream))
    (unless (gray:stream-start-line-p stream)
      (gray:stream-terpri stream)
      t)))

(defgeneric gray:stream-advance-to-column (stream column)
  (:documentation "Writes spaces up to COLUMN. Returns false if the present column is unknown.")
  (:method ((stream gray:fundamental-output-stream) column)
    (let ((present (gray:stream-line-column stream)))
      (when present
        (loop repeat (- column present)
              do (gray:stream-write-char stream #\Space))
        t))))

(defgeneric gray:stream-finish-output (stream)
  (:documentation "Sends any buffered output, and waits until it has arrived.")
  (:method ((stream gray:fundamental-output-stream))
    nil))

(defgeneric gray:stream-force-output (stream)
  (:documentation "Sends any buffered output, without waiting.")
  (:method ((stream gray:fundamental-output-stream))
    nil))

(defgeneric gray:stream-clear-output (stream)
  (:documentation "Discards any buffered output.")
  (:method ((stream gray:fundamental-output-stream))
    nil))

(defgeneric gray:stream-write-sequence (stream sequence &optional start end)
  (:documentation "Does the work of WRITE-SEQUENCE.")
  (:method ((stream gray:fundamental-output-stream) sequence &optional (start 0) end)
    (write-elements sequence stream start end)))
