;;;; The build runs this before it saves V8's code caches, so that they hold what scripts use.

(defvar *total* 0)

(defun add (numbers &key (scale 1))
  (dolist (number numbers *total*)
    (when (plusp number)
      (incf *total* (* scale number)))))

(format t "~a ~s ~d~%" "Total" :is (add (list 1 2 3)))
(print (loop for index below 3 collect (cons index "text")))
