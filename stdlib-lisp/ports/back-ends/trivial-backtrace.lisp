;;;; trivial-backtrace, over Cleat's frames.

(in-package #:trivial-backtrace)

(setf (fdefinition 'print-backtrace-to-stream)
      (lambda (stream) (cleat-internals:print-frames :stream stream)))

(setf (fdefinition 'impl-map-backtrace)
      (lambda (function)
        (dolist (frame (cleat-internals:current-frames))
          (destructuring-bind (&optional file line column) (cleat-internals:frame-place frame)
            (declare (ignore column))
            (funcall function
                     (make-frame :func (cleat-internals:frame-name frame)
                                 :source-filename file :source-pos line
                                 :vars (loop for (name . value)
                                               in (cleat-internals:frame-variables frame)
                                             collect (make-var :name name :value value))))))))
