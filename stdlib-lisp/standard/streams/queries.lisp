;;;; Asking the user.

(in-package :cleat-core)

(defun ask-until-answered (yes no choices control arguments)
  "Asks on *QUERY-IO* until the reply is among the strings YES or NO, and says which."
  (do () (nil)
    (fresh-line *query-io*)
    (when control
      (apply #'format *query-io* control arguments)
      (write-char #\Space *query-io*))
    (format *query-io* "(~a) " choices)
    (finish-output *query-io*)
    (let ((reply (string-trim '(#\Space #\Tab #\Return) (read-line *query-io*))))
      (cond ((member reply yes :test #'string-equal) (return t))
            ((member reply no :test #'string-equal) (return nil))
            (t (format *query-io* "~&Please answer ~a.~%" choices))))))

(defun y-or-n-p (&optional control &rest arguments)
  "Asks a question on *QUERY-IO*, and returns true for the answer y and false for n."
  (ask-until-answered '("y" "yes") '("n" "no") "y or n" control arguments))

(defun yes-or-no-p (&optional control &rest arguments)
  "Asks a question on *QUERY-IO*, and returns true for the answer yes and false for no."
  (ask-until-answered '("yes") '("no") "yes or no" control arguments))
