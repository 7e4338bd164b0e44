;;;; Logical blocks, and the functions that arrange output within them.

(in-package :cleat-core)

(defun designated-output-stream (designator)
  (cond ((null designator) *standard-output*)
        ((eq designator t) *terminal-io*)
        ((streamp designator) designator)
        (t (error 'type-error :datum designator :expected-type '(or stream boolean)))))

(defmacro check-pretty-argument (variable type)
  `(unless (typep ,variable ',type)
     (error 'type-error :datum ,variable :expected-type ',type)))

(defun active-pretty-stream (designator)
  "The stream that PPRINT-NEWLINE and its kin act on, or NIL where they have no effect."
  (let ((stream (if (pretty-stream-p designator) designator (designated-output-stream designator))))
    (and *print-pretty* (pretty-stream-p stream) stream)))

(defun pprint-newline (kind &optional stream)
  "Marks a place in a logical block where the line may break. KIND is :LINEAR, :FILL, :MISER or
:MANDATORY."
  (check-pretty-argument kind (member :linear :fill :miser :mandatory))
  (let ((stream (active-pretty-stream stream)))
    (when stream
      (enqueue-newline stream kind)))
  nil)

(defun pprint-indent (relative-to amount &optional stream)
  "Indents the following lines of a logical block by AMOUNT from the start of the :BLOCK or from
the :CURRENT column."
  (check-pretty-argument relative-to (member :block :current))
  (check-pretty-argument amount real)
  (let ((stream (active-pretty-stream stream)))
    (when stream
      (enqueue-indent stream (eq relative-to :block) (truncate amount))))
  nil)

(defun pprint-tab (kind column increment &optional stream)
  "Tabs within a logical block, as ~T does. KIND is :LINE, :SECTION, :LINE-RELATIVE or
:SECTION-RELATIVE."
  (check-pretty-argument kind (member :line :section :line-relative :section-relative))
  (check-pretty-argument column (integer 0))
  (check-pretty-argument increment (integer 0))
  (let ((stream (active-pretty-stream stream)))
    (when stream
      (enqueue-tab stream
                   (member kind '(:line-relative :section-relative))
                   (member kind '(:section :section-relative))
                   column increment)))
  nil)

;;; Blocks

(defun call-with-pretty-stream (function stream)
  (if (pretty-stream-p stream)
      (funcall function stream)
      (let ((width (or *print-right-margin* 80))
            (miser-width *print-miser-width*)
            (lines (and (not *print-readably*) *print-lines*)))
        (check-pretty-argument width integer)
        (check-pretty-argument miser-width (or null integer))
        (check-pretty-argument lines (or null integer))
        (block typesetting
          (typeset function stream width miser-width lines (lambda () (return-from typesetting))))))
  nil)

(defun call-in-pretty-block (function stream prefix per-line-p suffix)
  (if (pretty-stream-p stream)
      ;; The suffix's owner is free to change it meanwhile.
      (let ((suffix (copy-seq suffix))
            (depth (start-pretty-block stream prefix per-line-p suffix))
            (*current-print-level* (1+ *current-print-level*)))
        (funcall function stream)
        (end-pretty-block stream depth suffix))
      (call-with-pretty-stream (lambda (stream)
                                 (call-in-pretty-block function stream prefix per-line-p suffix))
                               stream)))

(defun call-with-logical-block (function designator object prefix per-line-p suffix)
  (check-pretty-argument prefix string)
  (check-pretty-argument suffix string)
  (let ((stream (designated-output-stream designator)))
    (cond ((or (not (listp object)) (backquote-syntax-p object)) (output-object object stream))
          ((print-level-reached-p) (write-char #\# stream))
          (*print-circle*
           (call-with-circle-check object stream
                                   (lambda (stream)
                                     (call-in-pretty-block function stream
                                                           prefix per-line-p suffix))))
          (t (call-in-pretty-block function stream prefix per-line-p suffix))))
  nil)

(defun begin-list-element (remaining count stream)
  "True if the next element of a list is to be printed, after COUNT others. Otherwise it has
written the rest of the list: a dotted or shared tail, or an ellipsis."
  (flet ((write-tail ()
           (write-string ". " stream)
           (output-object remaining stream)
           nil))
    (cond ((not (listp remaining)) (write-tail))
          ((print-length-reached-p count) (write-string "..." stream) nil)
          ((and remaining (plusp count) (dotted-tail-p remaining)) (write-tail))
          (t (check-list-end remaining count) t))))

(defmacro pprint-logical-block ((stream-symbol object
                                 &key (prefix nil prefix-p) (per-line-prefix nil per-line-p)
                                   (suffix ""))
                                &body body)
  "Groups the output of BODY to the stream in STREAM-SYMBOL into a logical block. BODY takes the
elements of the list OBJECT with PPRINT-POP and PPRINT-EXIT-IF-LIST-EXHAUSTED."
  (when (and prefix-p per-line-p)
    (error-of-type 'program-error '()
                   "PPRINT-LOGICAL-BLOCK cannot take both :PREFIX and :PER-LINE-PREFIX."))
  (let ((variable (case stream-symbol
                    ((nil) '*standard-output*)
                    ((t) '*terminal-io*)
                    (t stream-symbol)))
        (list (gensym "LIST"))
        (remaining (gensym "REMAINING"))
        (count (gensym "COUNT"))
        (stream (gensym "STREAM"))
        (exit (gensym "LOGICAL-BLOCK")))
    `(let ((,list ,object))
       (call-with-logical-block
        (lambda (,stream)
          (let ((,remaining ,list) (,count 0))
            (declare (ignorable ,remaining ,count))
            (block ,exit
              (macrolet ((pprint-pop ()
                           '(progn (unless (begin-list-element ,remaining ,count ,stream)
                                     (return-from ,exit nil))
                                   (incf ,count)
                                   (pop ,remaining)))
                         (pprint-exit-if-list-exhausted ()
                           '(unless ,remaining (return-from ,exit nil))))
                (let ((,variable ,stream))
                  (declare (ignorable ,variable))
                  ,@body)))))
        ,variable ,list ,(cond (prefix-p prefix) (per-line-p per-line-prefix) (t ""))
        ,per-line-p ,suffix))))

(defmacro pprint-pop ()
  "Takes the next element of the list of a PPRINT-LOGICAL-BLOCK, or ends the block where the list is
dotted, shared or longer than *PRINT-LENGTH*."
  (error-of-type 'program-error '() "PPRINT-POP can only be used inside PPRINT-LOGICAL-BLOCK."))

(defmacro pprint-exit-if-list-exhausted ()
  "Ends a PPRINT-LOGICAL-BLOCK whose list has no more elements."
  (error-of-type 'program-error '()
                 "PPRINT-EXIT-IF-LIST-EXHAUSTED can only be used inside PPRINT-LOGICAL-BLOCK."))
