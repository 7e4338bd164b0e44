;;;; Reads a table as spreadsheets save it: in UTF-8, UTF-16 or Windows-1252, with any line ends,
;;;; with commas, semicolons, tabs or bars between its fields, and perhaps with a title above it.

(defpackage :csv
  (:use :common-lisp)
  (:export #:read-table #:parse-decimal))

(in-package :csv)

(defun file-text (file)
  (flet ((decode (format)
           (with-open-file (stream file :external-format format)
             (let ((text (make-string (file-length stream))))
               (string-left-trim (list (code-char #xfeff))
                                 (subseq text 0 (read-sequence text stream)))))))
    (let ((start (with-open-file (stream file :element-type '(unsigned-byte 8))
                   (list (read-byte stream nil) (read-byte stream nil)))))
      (cond ((equal start '(#xff #xfe)) (decode :utf-16le))
            ((equal start '(#xfe #xff)) (decode :utf-16be))
            (t (handler-case (decode :utf-8)
                 (ext:character-decoding-error ()
                   (warn "~a is not UTF-8, so it is read as Windows-1252." file)
                   (decode :windows-1252))))))))

(defun split-rows (text separator)
  "Lists of a line's number and its fields. Between double quotes, anything is part of a field."
  (let ((field (make-string-output-stream))
        (blanks (list #\Space #\Tab (code-char #xa0)))
        (line 1) (row (list 1)) (rows '()) (quoted nil) (empty t) (previous nil))
    (flet ((end-field ()
             (push (string-trim blanks (get-output-stream-string field)) row)
             (setf empty t)))
      (loop for character across text
            for line-end = (find character '(#\Return #\Newline))
            do (cond ((and (eql character #\Newline) (eql previous #\Return)))
                     ((and (eql character #\") (or quoted empty (eql previous #\")))
                      (when (and (setf quoted (not quoted)) (not empty))
                        (write-char #\" field)))
                     ((and line-end quoted) (incf line) (terpri field))
                     (line-end (end-field) (push (reverse (shiftf row (list (incf line)))) rows))
                     ((and (eql character separator) (not quoted)) (end-field))
                     (t (write-char character field)
                        (setf empty (and empty (member character blanks)))))
               (setf previous character))
      (end-field)
      (values (reverse (cons (reverse row) rows)) (and quoted (first (last row)))))))

(defun read-table (file columns)
  "The rows under the header that names COLUMNS. Each is its line's number and its fields in the
order of COLUMNS, or no fields if it does not fit the header. The second value is the separator."
  (let ((text (file-text file)))
    (flet ((places (row)
             (mapcar (lambda (name) (position name (rest row) :test #'string-equal)) columns))
           (width (row)
             (position "" (rest row) :test #'string/= :from-end t)))
      (dolist (separator '(#\, #\; #\Tab #\|))
        (multiple-value-bind (all unclosed) (split-rows text separator)
          (destructuring-bind (&optional header &rest rows)
              (member-if (lambda (row) (notany #'null (places row))) all)
            (when header
              (when unclosed
                (error "A quotation mark on line ~d of ~a is never closed." unclosed file))
              (return-from read-table
                (values (loop for (line . fields) in (remove-if-not #'width rows)
                              for fits = (<= (width (cons line fields)) (width header)
                                             (1- (length fields)))
                              collect (cons line (loop for place in (and fits (places header))
                                                       collect (nth place fields))))
                        separator)))))))
    (error "~a has no header with the columns ~{~a~^, ~}." file columns)))

(defun parse-decimal (text separator)
  "The exact value of TEXT, such as 7/2 for \"3.50\" or \"3,50\". NIL if it is no number, or could
be either of two, as \"1,250\" can. Only in a file with commas is a point surely a decimal point."
  (let* ((e (position #\e text :test #'char-equal))
         (exponent (if e (ignore-errors (parse-integer text :start (1+ e))) 0))
         (text (subseq text 0 e))
         (mark (position-if (lambda (character) (find character ".,")) text))
         (places (if mark (- (length text) mark 1) 0))
         (digits (if mark (remove (char text mark) text :count 1) text))
         (number (and (not (find #\Space text)) (ignore-errors (parse-integer digits)))))
    (and number
         (typep exponent '(integer -99 99))
         (or e (/= places 3) (and (eql separator #\,) (eql (char text mark) #\.)))
         (* number (expt 10 (- exponent places))))))
