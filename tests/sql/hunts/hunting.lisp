;;;; What the hunts share. Each is run as `cleat HUNT.lisp SEED COUNT` with CL-USER::*SERVER*
;;;; defined as (type specification), and prints its findings and then a line that counts them.

(defpackage :hunt (:use :cl :clsql))
(in-package :hunt)

(defparameter *type* (first cl-user::*server*))
(defparameter *state* (parse-integer (first ext:*args*)))
(defparameter *count* (parse-integer (second ext:*args*)))
(defparameter *findings* 0)

(setf *backend-warning-behavior* :ignore)

(defun below (limit)
  "The same numbers for the same seed, on any Lisp."
  (setf *state* (mod (+ (* *state* 6364136223846793005) 1442695040888963407) (expt 2 64)))
  (mod (ash *state* -20) limit))

(defun pick (sequence)
  (elt sequence (below (length sequence))))

(defmacro one-of (&rest forms)
  `(case (below ,(length forms))
     ,@(loop for form in forms for index from 0 collect `(,index ,form))))

(defun by-type (&key sqlite3 postgresql mysql)
  (ecase *type* (:sqlite3 sqlite3) (:postgresql postgresql) (:mysql mysql)))

(defun fresh (&rest options)
  (let ((database (apply #'connect (second cl-user::*server*) :database-type *type*
                                                              :if-exists :new options)))
    (when (eq *type* :sqlite3)
      (execute-command "PRAGMA synchronous = OFF" :database database))
    database))

(defun run (database control &rest arguments)
  (execute-command (apply #'format nil control arguments) :database database))

(defun random-double ()
  (* (one-of 1 -1)
     (one-of (/ (below 100000) 100d0)
             (scale-float (float (+ (expt 2 52) (* (below (expt 2 26)) (1+ (below (expt 2 26))))) 1d0)
                          (one-of (- (below 120) 110) (- (below 2040) 1074))))))

(defun same-p (one other)
  "Like EQUAL, but it looks into vectors of octets."
  (cond ((and (consp one) (consp other))
         (and (same-p (car one) (car other)) (same-p (cdr one) (cdr other))))
        ((typep one '(vector (unsigned-byte 8))) (and (not (stringp other)) (equalp one other)))
        (t (equal one other))))

(defun report (control &rest arguments)
  (when (<= (incf *findings*) 12)
    (let ((*print-pretty* nil))
      (format t "~?~%" control arguments))))
