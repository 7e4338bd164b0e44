;;;; Makers of long and deep forms and data, for the tests of limits.

(defun numbered (count function)
  (loop for index below count collect (funcall function index)))

(defun nth-variable (index)
  (intern (format nil "V~d" index)))

(defun nested (depth innermost wrap)
  (let ((form innermost))
    (dotimes (index depth form)
      (setf form (funcall wrap form)))))

(defun call-with (argument body)
  "Compiles BODY as a function of X, and calls that."
  (funcall (eval `(lambda (x) ,body)) argument))

(defun repeated (count text)
  (with-output-to-string (out)
    (dotimes (index count)
      (write-string text out))))

(defun endless (n)
  (1+ (endless n)))

(defun depth (n)
  (if (zerop n) 0 (1+ (depth (1- n)))))

(defun circular (&rest items)
  (let ((list (copy-list items)))
    (nconc list list)))

(defun at-stack-end (function)
  "Calls FUNCTION with next to no stack left, then with a little more, and so on until it returns."
  (labels ((descend ()
             (handler-case (values (descend))
               (storage-condition () (funcall function)))))
    (descend)))

(defun print-outcome (source)
  "Prints one line: the value of the last form, or the type and report of a condition."
  (handler-case (prin1 (eval (read-from-string (format nil "(progn ~a)" source))))
    (serious-condition (condition)
      (format t "~a: ~a" (type-of condition) condition)))
  (terpri))
