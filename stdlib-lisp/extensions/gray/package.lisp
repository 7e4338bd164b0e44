;;;; Gray streams: streams that users define as classes.

(in-package :cleat-core)

(defpackage :gray
  (:use)
  (:documentation "Classes and generic functions for defining new kinds of stream.")
  (:import-from :common-lisp
                #:close #:input-stream-p #:interactive-stream-p #:open-stream-p #:output-stream-p
                #:stream-element-type #:streamp)
  (:export #:close #:input-stream-p #:interactive-stream-p #:open-stream-p #:output-stream-p
           #:stream-element-type #:streamp

           #:fundamental-stream #:fundamental-input-stream #:fundamental-output-stream
           #:fundamental-character-stream #:fundamental-binary-stream
           #:fundamental-character-input-stream #:fundamental-character-output-stream
           #:fundamental-binary-input-stream #:fundamental-binary-output-stream

           #:stream-read-char #:stream-unread-char #:stream-read-char-no-hang #:stream-peek-char
           #:stream-listen #:stream-read-line #:stream-clear-input #:stream-read-byte
           #:stream-read-sequence

           #:stream-write-char #:stream-line-column #:stream-start-line-p #:stream-write-string
           #:stream-terpri #:stream-fresh-line #:stream-finish-output #:stream-force-output
           #:stream-clear-output #:stream-advance-to-column #:stream-write-byte
           #:stream-write-sequence

           #:stream-file-position #:stream-file-length #:redefine-cl-functions))

(defun gray:redefine-cl-functions ()
  "ECL's way to make CLOSE and its kin generic, which here they already are."
  nil)
