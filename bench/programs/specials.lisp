;;;; Special variables, bound and read throughout a recursion.

(defvar *depth* 0)
(defvar *path* '())
(defvar *visits*)

(defun visit (levels)
  (incf *visits* *depth*)
  (when (plusp levels)
    (let ((*depth* (1+ *depth*)))
      (dolist (side '(:left :right))
        (let ((*path* (cons side *path*)))
          (visit (1- levels)))))))

(defun run ()
  (let ((*visits* 0))
    (visit 24)
    *visits*))
