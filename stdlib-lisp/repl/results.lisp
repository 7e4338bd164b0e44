;;;; Printing the values of a form, however large or circular.

(in-package :cleat-core)

(defconstant +longest-result+ 20000
  "How many characters of one value are printed.")

(defun bounded-text (object)
  "Returns what PRIN1 prints, up to +LONGEST-RESULT+ characters, and whether that is all."
  (let ((text (make-string-output-stream))
        (room +longest-result+))
    (flet ((take (string)
             (write-string string text :end (min room (length string)))
             (when (minusp (decf room (length string)))
               (return-from bounded-text (values (get-output-stream-string text) nil)))))
      (prin1 object (make-callback-stream #'take (lambda () (stream-column text)) nil))
      (values (get-output-stream-string text) t))))

(defun print-result (object)
  "Labels and ellipses appear only if OBJECT is too long without them, as a circular one is."
  (let ((*print-right-margin* (or *print-right-margin* (terminal-width))))
    (multiple-value-bind (text whole) (bounded-text object)
      (format t "~&~a~%"
              (if whole
                  text
                  (let ((*print-circle* t)
                        (*print-readably* nil)
                        (*print-length* (min 100 (or *print-length* 100)))
                        (*print-level* (min 12 (or *print-level* 12))))
                    (multiple-value-bind (text whole) (bounded-text object)
                      (if whole text (format nil "~a ..." (subseq text 0 2000)))))))
      (unless whole
        (format t "; Too long to print plainly. The whole value is in *.~%")))))

(defun print-results (results)
  (if results
      (mapc #'print-result results)
      (format t "~&; No values~%")))
