;;;; The one function of Hunchentoot's that each Lisp must supply.

(in-package :hunchentoot)

(defun set-timeouts (usocket read-timeout write-timeout)
  "Limits the seconds that a read and a write on USOCKET may wait. NIL is no limit."
  (setf (usocket:socket-option usocket :receive-timeout) read-timeout
        (usocket:socket-option usocket :send-timeout) write-timeout))
