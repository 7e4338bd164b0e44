;;;; Layouts for code.
;;;;
;;;; A FORM LAYOUT is a list of PARTS, one for each element of a list. The last part serves for all
;;;; further elements. A part is (break &key indent align tight as):
;;;;
;;;;   BREAK   the kind of newline before the element, or NIL for none. It may also be a function
;;;;           of the element and its index, which returns the kind and INDENT.
;;;;   INDENT  the indentation within the block from that newline on
;;;;   ALIGN   true if the following lines start under this element
;;;;   TIGHT   true if no space comes before the newline, which is then mandatory
;;;;   AS      how the element prints: a function of a stream and the element, or a form layout

(in-package :cleat-core)

(defun write-form-part (part element index stream)
  "Writes what comes before an element."
  (let ((break (first part)))
    (when (and (plusp index) (not (getf (rest part) :tight)))
      (write-char #\Space stream))
    (multiple-value-bind (kind indent)
        (if (or (null break) (keywordp break))
            (values break (getf (rest part) :indent))
            (funcall break element index))
      (when indent
        (pprint-indent :block indent stream))
      (when kind
        (pprint-newline kind stream)))
    (when (getf (rest part) :align)
      (pprint-indent :current 0 stream))))

(defun write-by-layout (stream form layout)
  (pprint-logical-block (stream form :prefix "(" :suffix ")")
    (loop for index from 0
          for tail = form then (cdr tail)
          for part = (if (rest layout) (pop layout) (first layout))
          for as = (getf (rest part) :as)
          do (pprint-exit-if-list-exhausted)
             (write-form-part part (and (consp tail) (car tail)) index stream)
             (let ((element (pprint-pop)))
               (cond ((null as) (output-object element stream))
                     ((consp as) (write-by-layout stream element as))
                     (t (funcall as stream element)))))))

(defun write-form (stream form layout)
  "Writes FORM by a LAYOUT that starts at its first operand."
  (write-by-layout stream form (cons '(nil) layout)))

;;; Breaks that depend on the element

(defun statement-break (element index)
  "Tags stand out to the left of statements."
  (declare (ignore index))
  (values :linear (if (atom element) 0 1)))

(defun loop-clause-break (element index)
  (declare (ignore index))
  (and (symbolp element)
       (member element '("ALWAYS" "AND" "APPEND" "APPENDING" "COLLECT" "COLLECTING" "COUNT"
                         "COUNTING" "DO" "DOING" "END" "FINALLY" "FOR" "IF" "INITIALLY" "MAXIMIZE"
                         "MAXIMIZING" "MINIMIZE" "MINIMIZING" "NCONC" "NCONCING" "NEVER" "REPEAT"
                         "SUM" "SUMMING" "THEREIS" "UNLESS" "UNTIL" "WHEN" "WHILE" "WITH")
               :test #'string=)
       :mandatory))

;;; Parts of forms

(defun pprint-lambda-list (stream lambda-list)
  (pprint-logical-block (stream lambda-list :prefix "(" :suffix ")")
    (loop with section = nil
          for tail = lambda-list then (cdr tail)
          for keyword = (and (consp tail) (find (car tail) '(&optional &rest &body &key &aux)))
          for first-p = t then nil
          do (pprint-exit-if-list-exhausted)
             (unless first-p
               (write-char #\Space stream))
             (pprint-newline (if keyword :linear :fill) stream)
             (let ((parameter (pprint-pop)))
               (cond (keyword (output-object (setf section keyword) stream))
                     ((member section '(&optional &key &aux))
                      (write-by-layout stream parameter '((nil) (:linear))))
                     (t (pprint-lambda-list stream parameter)))))))

(defun pprint-bindings (stream bindings)
  (write-by-layout stream bindings '((nil :as pprint-linear) (:linear :as pprint-linear))))

(defun pprint-step-bindings (stream bindings)
  (let ((binding '((nil) (:miser :align t) (:linear))))
    (write-by-layout stream bindings `((nil :as ,binding) (:mandatory :as ,binding)))))

(defun pprint-local-functions (stream definitions)
  (let ((definition '((nil) (:fill :indent 3 :as pprint-lambda-list) (:mandatory :indent 1))))
    (write-by-layout stream definitions `((nil :as ,definition) (:mandatory :as ,definition)))))

;;; Whole forms

(defun pprint-call (stream form)
  (write-form stream form '((:fill :align t) (:fill))))

(defvar *printing-declaration-p* nil
  "True where (FUNCTION ...) is more likely a type than a function.")

(defun pprint-declaration (stream form)
  (let ((*printing-declaration-p* t))
    (write-form stream form '((:fill :align t) (:mandatory)))))

(defun pprint-quotation (stream form)
  (cond ((and (consp (cdr form))
              (null (cddr form))
              (not (and *printing-declaration-p* (eq (first form) 'function)))
              (not (dotted-tail-p (cdr form))))
         (write-string (if (eq (first form) 'quote) "'" "#'") stream)
         (output-object (second form) stream))
        (t (pprint-fill stream form))))

(defun pprint-assignment (stream form)
  (pprint-logical-block (stream form :prefix "(" :suffix ")")
    (output-object (pprint-pop) stream)
    (pprint-exit-if-list-exhausted)
    (write-separator :miser stream)
    ;; The pairs get a block of their own, which ends with that of the form.
    (start-pretty-block stream "" nil "")
    (loop (pprint-indent :block 2 stream)
          (output-object (pprint-pop) stream)
          (pprint-exit-if-list-exhausted)
          (write-separator :fill stream)
          (output-object (pprint-pop) stream)
          (pprint-exit-if-list-exhausted)
          (write-char #\Space stream)
          (pprint-indent :block 0 stream)
          (pprint-newline :mandatory stream))))

(defun pprint-method-definition (stream form)
  (write-form stream form
              (if (and (consp (cdr form)) (consp (cddr form)) (consp (third form)))
                  '((:miser :align t) (:fill :as pprint-lambda-list) (:linear :indent 1))
                  '((:miser :align t) (:fill) (:fill :as pprint-lambda-list)
                    (:linear :indent 1)))))

(defun pprint-loop (stream form)
  (write-form stream form
              (if (and (consp (cdr form)) (symbolp (second form)))
                  '((nil :align t) (loop-clause-break))
                  '((:fill :align t) (:mandatory)))))

(defun macro-body-position (name)
  "How many operands come before the &BODY of the macro NAME, or NIL if it has none."
  (let ((lambda-list (and (macro-function name) (function-lambda-list (macro-function name))))
        (position 0))
    (loop while (consp lambda-list)
          do (case (pop lambda-list)
               (&body (return position))
               ((&whole &environment) (pop lambda-list))
               (&optional)
               (t (incf position))))))

(defun pprint-operator-form (stream form)
  "Prints a call of a function, or of a macro that has no layout of its own."
  (let ((position (macro-body-position (first form))))
    (if position
        (write-form stream form
                    (loop for index to position
                          collect (cond ((= index position) '(:linear :indent 1))
                                        ((zerop index) '(nil :indent 3))
                                        (t '(:linear)))))
        (pprint-call stream form))))

(defparameter *operator-layouts*
  (let ((table (make-hash-table :test 'eq)))
    (loop for (operators . layout)
            in '(((quote function) . pprint-quotation)
                 ((setq psetq setf psetf) . pprint-assignment)
                 ((defmethod) . pprint-method-definition)
                 ((declare declaim) . pprint-declaration)
                 ((loop) . pprint-loop)
                 ((progn locally step time with-standard-io-syntax) (:linear))
                 ((block catch defconstant defparameter defstruct defvar eval-when
                   multiple-value-call multiple-value-prog1 multiple-value-setq
                   pprint-logical-block print-unreadable-object prog1 return-from throw unless
                   unwind-protect when with-compilation-unit with-hash-table-iterator
                   with-input-from-string with-open-file with-open-stream with-output-to-string
                   with-package-iterator with-simple-restart)
                  (:fill :indent 3) (:linear :indent 1))
                 ((multiple-value-bind prog2) (:fill :indent 3) (:linear) (:linear :indent 1))
                 ((progv) (:linear :indent 3) (:linear) (:linear :indent 1))
                 ((destructuring-bind)
                  (:linear :indent 3 :as pprint-lambda-list) (:linear) (:linear :indent 1))
                 ((if) (nil :align t) (:mandatory))
                 ((let let* symbol-macrolet)
                  (:miser :as pprint-bindings) (:mandatory :indent 1 :tight t) (:linear))
                 ((flet labels macrolet)
                  (:miser :as pprint-local-functions) (:mandatory :indent 1))
                 ((lambda) (:fill :indent 3 :as pprint-lambda-list) (:linear :indent 1))
                 ((defun defmacro deftype defsetf define-modify-macro define-setf-expander)
                  (:miser :align t) (:fill :as pprint-lambda-list) (:linear :indent 1))
                 ((case ccase ecase)
                  (:fill :indent 3) (:linear :indent 1 :as ((nil :as pprint-fill) (:linear))))
                 ((typecase ctypecase etypecase)
                  (:fill :indent 3) (:linear :indent 1 :as pprint-linear))
                 ((tagbody) (statement-break))
                 ((prog prog*) (:miser :as pprint-bindings) (statement-break))
                 ((do do*)
                  (nil :align t :as pprint-step-bindings) (:linear :as pprint-linear)
                  (statement-break))
                 ((dolist dotimes do-symbols do-all-symbols do-external-symbols)
                  (:fill :indent 3 :as ((nil) (:fill :align t) (:fill))) (statement-break))
                 ((defpackage)
                  (:fill :indent 3)
                  (:mandatory :indent 1 :as ((nil) (:miser :align t) (:linear)))))
          do (dolist (operator operators)
               (setf (gethash operator table) layout)))
    table)
  "For each operator, a form layout that starts at the first operand, or a function's name.")

(defun pprint-special-form (stream form)
  (let ((layout (and (consp form) (gethash (first form) *operator-layouts*))))
    (cond ((null layout) (pprint-fill stream form))
          ((consp layout) (write-form stream form layout))
          (t (funcall layout stream form)))))
