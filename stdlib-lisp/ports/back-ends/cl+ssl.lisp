;;;; Gives OpenSSL a socket's descriptor, and waits for it in Lisp. The library would otherwise read
;;;; inside a callback from C, where no other thread can run.

(in-package :cl+ssl)

(defmethod stream-fd ((stream stream))
  (if (typep stream 'cleat-sockets:socket) (cleat-sockets:descriptor stream) stream))

;;; The library's own two only warn. It sets no deadline on this Lisp, and the socket's time-outs hold.
(loop for (name output-p) in '((input-wait nil) (output-wait t))
      do (let ((output-p output-p))
           (setf (fdefinition name)
                 (lambda (stream descriptor deadline)
                   (declare (ignore stream deadline))
                   (cleat-internals:await-descriptor descriptor output-p)))))
