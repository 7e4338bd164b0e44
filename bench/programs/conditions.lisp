;;;; Handlers and restarts.

(define-condition bad-record (error)
  ((record :initarg :record :reader bad-record)))

(defun parse-record (record)
  (restart-case (if (zerop (mod record 4))
                    (error 'bad-record :record record)
                    record)
    (use-zero () 0)))

(defun run ()
  (+ (handler-bind ((bad-record (lambda (condition)
                                  (declare (ignore condition))
                                  (invoke-restart 'use-zero))))
       (loop for record below 800000 sum (parse-record record)))
     (loop for record below 800000
           sum (handler-case (parse-record record)
                 (bad-record (condition) (- (bad-record condition)))))))
