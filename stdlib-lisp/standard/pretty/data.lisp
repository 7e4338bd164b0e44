;;;; Layouts for data: lists, arrays and structures.

(in-package :cleat-core)

(defun write-separator (kind stream)
  (write-char #\Space stream)
  (pprint-newline kind stream))

(defun write-list-block (stream list parentheses-p kind tab-size)
  (pprint-logical-block (stream list :prefix (if parentheses-p "(" "")
                                     :suffix (if parentheses-p ")" ""))
    (pprint-exit-if-list-exhausted)
    (loop (output-object (pprint-pop) stream)
          (pprint-exit-if-list-exhausted)
          (write-char #\Space stream)
          (when tab-size
            (pprint-tab :section-relative 0 tab-size stream))
          (pprint-newline kind stream))))

(defun pprint-fill (stream list &optional (colon-p t) at-sign-p)
  "Prints LIST with as many elements on each line as fit, in parentheses if COLON-P."
  (declare (ignore at-sign-p))
  (write-list-block stream list colon-p :fill nil))

(defun pprint-linear (stream list &optional (colon-p t) at-sign-p)
  "Prints LIST on one line, or else with each element on its own, in parentheses if COLON-P."
  (declare (ignore at-sign-p))
  (write-list-block stream list colon-p :linear nil))

(defun pprint-tabular (stream list &optional (colon-p t) at-sign-p tab-size)
  "Prints LIST in columns that are TAB-SIZE wide, 16 by default, in parentheses if COLON-P."
  (declare (ignore at-sign-p))
  (write-list-block stream list colon-p :fill (or tab-size 16)))

;;; Arrays

(defun write-array-slice (stream array dimensions start prefix)
  "Writes the part of ARRAY with these DIMENSIONS that begins at the row-major index START."
  (if (null dimensions)
      (output-object (row-major-aref array start) stream)
      (let ((stride (reduce #'* (rest dimensions))))
        (pprint-logical-block (stream nil :prefix prefix :suffix ")")
          (dotimes (index (first dimensions))
            (when (plusp index)
              (write-separator (if (rest dimensions) :linear :fill) stream))
            (pprint-pop)
            (write-array-slice stream array (rest dimensions) (+ start (* index stride)) "("))))))

(defun pretty-array-p (object)
  "Whether OBJECT prints as its elements in parentheses."
  (and (arrayp object)
       (not (stringp object))
       (not (bit-vector-p object))
       (plusp (array-rank object))
       (if *print-readably*
           (and (eq (array-element-type object) t) (plusp (array-total-size object)))
           *print-array*)))

(defun pprint-array (stream array)
  (if (vectorp array)
      (write-array-slice stream array (list (length array)) 0 "#(")
      (write-array-slice stream array (array-dimensions array) 0
                         (format nil "#~dA(" (array-rank array)))))

;;; Structures

(defun output-pretty-structure (structure stream)
  (let ((name (structure-type-name structure)))
    (pprint-logical-block (stream nil :prefix "#S(" :suffix ")")
      (prin1 name stream)
      (loop for slot in (structure-slot-names name)
            for index from 0
            do (write-separator :linear stream)
               (pprint-pop)
               (prin1 (intern (symbol-name slot) "KEYWORD") stream)
               (write-separator :miser stream)
               (output-object (structure-slot structure index) stream)))))
