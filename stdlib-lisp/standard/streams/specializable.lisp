;;;; The standard functions that Gray streams specialise.
;;;;
;;;; Each begins as an ordinary function, so that CLOS need not load, and becomes generic when the
;;;; package GRAY loads. None is a primitive, as compiled code would call that directly.

(in-package :cleat-core)

(defun close (stream &key abort)
  "Closes STREAM. With ABORT, a file that it was creating or superseding is left as it was before."
  (built-in-close stream abort))

(defun open-stream-p (stream)
  "True if STREAM has not been closed."
  (built-in-open-stream-p stream))

(defun input-stream-p (stream)
  "True if STREAM is for input."
  (built-in-input-stream-p stream))

(defun output-stream-p (stream)
  "True if STREAM is for output."
  (built-in-output-stream-p stream))

(defun interactive-stream-p (stream)
  "True if STREAM is connected to a terminal."
  (built-in-interactive-stream-p stream))

(defun stream-element-type (stream)
  "The type of the objects that STREAM reads or writes."
  (built-in-stream-element-type stream))
