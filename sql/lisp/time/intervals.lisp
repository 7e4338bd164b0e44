;;;; Schedules: ordered lists of intervals that do not overlap, each of which may contain more.

(in-package #:clsql-sys)

(defstruct interval
  "The wall times from START up to, but without, END."
  start end name contained type data)

(defun interval-relation (x y)
  "Whether X :PRECEDES, :FOLLOWS, :CONTAINS, is :CONTAINED in or :OVERLAPS Y."
  (flet ((contains-p (outer inner)
           (and (time<= (interval-start outer) (interval-start inner))
                (time>= (interval-end outer) (interval-end inner)))))
    (cond ((contains-p x y) :contains)
          ((time<= (interval-end x) (interval-start y)) :precedes)
          ((time>= (interval-start x) (interval-end y)) :follows)
          ((contains-p y x) :contained)
          (t :overlaps))))

(defun replace-contained (interval contained)
  (let ((copy (copy-interval interval)))
    (setf (interval-contained copy) contained)
    copy))

(defun interval-push (interval-list interval &optional container-rule)
  "INTERVAL-LIST with INTERVAL in its place, which may be inside another. An overlap is an error.
CONTAINER-RULE is accepted and, as in CLSQL 6.7, never called."
  (declare (ignore container-rule))
  (loop for (other . later) on interval-list
        do (ecase (interval-relation other interval)
             (:precedes)
             (:follows (return (append earlier (list* interval other later))))
             (:contains
              (let ((contained (interval-push (interval-contained other) interval)))
                (return (append earlier (cons (replace-contained other contained) later)))))
             ((:contained :overlaps) (user-error "The interval overlaps another.")))
        collect other into earlier
        finally (return (append earlier (list interval)))))

(defun interval-match (list time)
  "The position in LIST of the interval that TIME is in, or NIL."
  (position-if (lambda (interval)
                 (and (time<= (interval-start interval) time) (time< time (interval-end interval))))
               list))

(defun change-innermost (list time function)
  "Finds the innermost interval that TIME is in, and replaces its list with what FUNCTION returns
for that interval and the others of the list."
  (let* ((position (interval-match list time))
         (interval (and position (nth position list))))
    (cond ((null interval) list)
          ((interval-match (interval-contained interval) time)
           (substitute (replace-contained
                        interval (change-innermost (interval-contained interval) time function))
                       interval list))
          (t (funcall function interval (remove interval list))))))

(defun interval-clear (list time)
  "LIST without the innermost interval that TIME is in."
  (change-innermost list time (lambda (interval others)
                                (declare (ignore interval))
                                others)))

(defun interval-edit (list time start end &optional tag)
  "LIST with the innermost interval that TIME is in moved to START and END, and TAG as its data."
  (change-innermost list time
                    (lambda (interval others)
                      (let ((edited (copy-interval interval)))
                        (setf (interval-start edited) start
                              (interval-end edited) end)
                        (when tag
                          (setf (interval-data edited) tag))
                        (interval-push others edited)))))
