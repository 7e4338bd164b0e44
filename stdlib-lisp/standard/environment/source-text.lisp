;;;; The text of source files, for showing places in them.

(in-package :cleat-core)

(defun source-lines (file)
  "The lines of the file with that native name, or NIL if it cannot be read."
  (handler-case
      (handler-bind ((ext:character-decoding-error (lambda (condition) (use-value #\? condition))))
        (with-open-file (stream (ext:parse-native-namestring file))
          (loop for line = (read-line stream nil)
                while line
                collect (string-right-trim '(#\Return) line))))
    (error () nil)))
