;;;; Reading from Gray streams.

(in-package :cleat-core)

(defgeneric gray:stream-read-char (stream)
  (:documentation "Reads a character, or returns :EOF."))

(defgeneric gray:stream-unread-char (stream character)
  (:documentation "Undoes the last STREAM-READ-CHAR, which returned CHARACTER."))

(defgeneric gray:stream-read-byte (stream)
  (:documentation "Reads an integer, or returns :EOF."))

(defgeneric gray:stream-read-char-no-hang (stream)
  (:documentation "Like STREAM-READ-CHAR, but returns NIL where that would wait.")
  (:method ((stream gray:fundamental-input-stream))
    (gray:stream-read-char stream)))

(defgeneric gray:stream-peek-char (stream)
  (:documentation "Returns the next character without taking it, or :EOF.")
  (:method ((stream gray:fundamental-input-stream))
    (let ((character (gray:stream-read-char stream)))
      (unless (eq character :eof)
        (gray:stream-unread-char stream character))
      character)))

(defgeneric gray:stream-listen (stream)
  (:documentation "True if there is input that can be read at once.")
  (:method ((stream gray:fundamental-input-stream))
    (let ((character (gray:stream-read-char-no-hang stream)))
      (when (characterp character)
        (gray:stream-unread-char stream character)
        t))))

(defgeneric gray:stream-read-line (stream)
  (:documentation "Returns the next line, and true if the end of the file ended it.")
  (:method ((stream gray:fundamental-input-stream))
    (let ((line (make-string-output-stream)))
      (do ((character (gray:stream-read-char stream) (gray:stream-read-char stream)))
          ((member character '(:eof #\Newline))
           (values (get-output-stream-string line) (eq character :eof)))
        (write-char character line)))))

(defgeneric gray:stream-clear-input (stream)
  (:documentation "Discards any input that has been buffered.")
  (:method ((stream gray:fundamental-input-stream))
    nil))

(defgeneric gray:stream-read-sequence (stream sequence &optional start end)
  (:documentation "Does the work of READ-SEQUENCE, and returns the first index not filled.")
  (:method ((stream gray:fundamental-input-stream) sequence &optional (start 0) end)
    (read-elements sequence stream start end)))
