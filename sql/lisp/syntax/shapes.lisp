;;;; Where values are bound, statements that differ only in those have one text, and writing it takes
;;;; longer than running it. So the texts of the latest are kept. A statement's shape is a list of
;;;; all that its text depends on.

(in-package #:clsql-sys)

(note-own-methods 'output-sql)

(defconstant +kept-shapes+ 48)

(defvar *shapes* '()
  "A list of (shape . text), the latest first.")

(defun statement-shape (statement)
  "The shape of STATEMENT, or NIL if it is not simple, and the values that it leaves out. These are
all that could be bound, in the order of the text."
  (let ((shape '())
        (values '()))
    (labels ((leave-out (value)
               (push value values)
               (push '? shape)
               t)
             (walk (part place)
               (typecase part
                 (null (if (eq place :row) (leave-out part) (push part shape)))
                 (symbol (push part shape))
                 (cons (push #\( shape)
                       (and (loop for item in part always (walk item place))
                            (push #\) shape)))
                 ((or string number vector)
                  (cond ((or (null place) (and (eq place :test) (small-integer-p part)))
                         (and (typep part '(or string number)) (push part shape)))
                        ((bindable-p part) (leave-out part))))
                 (structure-object (let ((text (and place (time-text part))))
                                     (and text (leave-out text))))
                 (sql-ident (push part shape))
                 (sql-relational-exp (push (class-of part) shape)
                                     (and (walk (slot-value part 'operator) nil)
                                          (walk (slot-value part 'sub-expressions)
                                                (if (eq place :row) :term place))))))
             (walk-row (row)
               (loop for item in row always (walk item (if (consp item) :term :row)))))
      (push (class-of statement) shape)
      (when (with-slots (table attributes row query returning where targets options) statement
              (typecase statement
                (sql-insert (and (null query) (walk table nil) (walk attributes nil)
                                 (walk returning nil) (walk-row row)))
                (sql-update (and (walk table nil) (walk attributes nil) (walk-row row)
                                 (push :where shape) (walk where :test)))
                (sql-delete (and (walk table nil) (walk where :test)))
                (sql-object-query nil)
                (sql-query (and (walk targets nil)
                                (loop for (key value) on options by #'cddr
                                      always (case key
                                               ((:from :order-by :group-by :distinct :limit :where)
                                                (push key shape)
                                                (walk value (and (eq key :where) :test)))
                                               ((:database :flatp :field-names :result-types
                                                 :caching :refresh)
                                                t)))))))
        (values shape (nreverse values))))))

(defun kept-text (shape)
  (loop for before = nil then tail
        for tail on *shapes*
        when (equal shape (car (first tail)))
          do (when before
               (rotatef (rest before) (rest tail) *shapes*))
             (return (cdr (first tail)))))

(defun keep-text (shape text)
  (let ((shape (mapcar (lambda (item) (if (stringp item) (copy-seq item) item)) shape)))
    (setf *shapes* (cons (cons shape text) (loop for entry in *shapes*
                                                 repeat +kept-shapes+
                                                 collect entry)))))

(defun bound-sql (statement database)
  "The text of STATEMENT with placeholders, and the list of their values."
  (multiple-value-bind (shape values)
      (and (not (extended-p 'output-sql))
           (not (extended-p 'database-output-sql))
           (statement-shape statement))
    (let ((text (and shape (kept-text shape))))
      (if text
          (values text values)
          (multiple-value-bind (text parameters) (render-statement statement database)
            ;; Otherwise the text holds some of the values.
            (when (and shape (= (length values) (length parameters)))
              (keep-text shape text))
            (values text parameters))))))
