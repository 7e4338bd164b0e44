;;;; Timestamps, which are reals, T for the infinite past and NIL for the infinite future.

(in-package :uiop)

(defun timestamp< (x y)
  (cond ((or (null x) (eq y t)) nil)
        ((or (eq x t) (null y)) t)
        (t (< x y))))

(defun timestamp<= (x y) (not (timestamp< y x)))
(defun timestamps< (list) (every #'timestamp< list (rest list)))
(defun timestamp*< (&rest list) (timestamps< list))
(defun earlier-timestamp (x y) (if (timestamp< x y) x y))
(defun later-timestamp (x y) (if (timestamp< x y) y x))
(defun timestamps-earliest (list) (reduce #'earlier-timestamp list :initial-value nil))
(defun timestamps-latest (list) (reduce #'later-timestamp list :initial-value t))
(defun earliest-timestamp (&rest list) (timestamps-earliest list))
(defun latest-timestamp (&rest list) (timestamps-latest list))

(define-modify-macro latest-timestamp-f (&rest timestamps) latest-timestamp)
