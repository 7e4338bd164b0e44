;;;; The documentation of the standard's operators that have no docstring of their own, as they are
;;;; primitives, special operators or slot readers. It loads when DOCUMENTATION first needs it.

(in-package :cleat-core)

(defvar *standard-docstrings* (make-hash-table :test #'eq))

(defun standard-docstring (symbol)
  (values (gethash symbol *standard-docstrings*)))

(defun note-docstrings (plist)
  (loop for (symbol text) on plist by #'cddr
        do (setf (gethash symbol *standard-docstrings*) text)))

(defmacro docstrings (&rest names-and-texts)
  `(note-docstrings ',names-and-texts))

(defmacro docstring-family (control &rest rows)
  "Each row is a name and the arguments with which CONTROL makes its text."
  `(note-docstrings ',(loop for (name . arguments) in rows
                            append (list name (format nil "~?" control arguments)))))
