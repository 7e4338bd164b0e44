;;;; Printing the values of a form, however large or circular.

(in-package :cleat-core)

(defconstant +longest-result+ 20000
  "How many characters of one value are printed.")

(defun bounded-text (object)
  "Returns what PRIN1 prints, up to +LONGEST-RESULT+ characters, and whether that is all."
  (let ((text (make-string-output-stream))
        (room +longest-result+)
        ;; The text is cut before this shows. Without a length, a circular list is an error.
        (*print-length* (or *print-length* +longest-result+)))
    (flet ((take (string)
             (write-string string text :end (min room (length string)))
             (when (minusp (decf room (length string)))
               (return-from bounded-text (values (get-output-stream-string text) nil)))))
      (prin1 object (make-callback-stream #'take (lambda () (stream-column text))))
      (values (get-output-stream-string text) t))))

(defun labelled-text (object length level)
  (let ((*print-circle* t)
        (*print-readably* nil)
        (*print-length* (min length (or *print-length* length)))
        (*print-level* (min level (or *print-level* level))))
    (bounded-text object)))

(defun print-abbreviated (object)
  (multiple-value-bind (text whole) (labelled-text object 100 12)
    (format t "~&~a~:[ ...~;~]~%" (if whole text (subseq text 0 2000)) whole)
    ;; If wider limits print the same, then labels were enough and nothing was left out.
    (unless (and whole (string= text (labelled-text object 101 13)))
      (format t "; Abbreviated. The whole value is kept, for PRINT or INSPECT.~%"))))

(defun print-result (object)
  "Labels and ellipses appear only if OBJECT is too long without them, as a circular one is."
  (let ((*print-right-margin* (or *print-right-margin* (terminal-width))))
    (multiple-value-bind (text whole) (bounded-text object)
      (if whole
          (format t "~&~a~%" text)
          (print-abbreviated object)))))

(defun print-results (results)
  (if results
      (mapc #'print-result results)
      (format t "~&; No values~%")))
