;;;; Dissect's stack and restarts.

(in-package #:org.tymoonnext.dissect)

(defun frames-of-interest ()
  "Those outside the innermost cap, and inside the innermost truncation."
  (flet ((marked (name frames)
           (member name frames :key #'cleat-internals:frame-name)))
    (let* ((all (cleat-internals:current-frames))
           (frames (rest (or (marked 'stack-capper all) (marked 'stack all) (cons nil all)))))
      (ldiff frames (marked 'stack-truncator frames)))))

(setf (fdefinition 'stack)
      (lambda ()
        (declare (cleat-core::function-name stack))
        (loop for frame in (frames-of-interest)
              for position from 0
              for (file line) = (cleat-internals:frame-place frame)
              for arguments = (cleat-internals:frame-arguments frame)
              collect (make-instance 'call
                                     :pos position :call (cleat-internals:frame-name frame)
                                     :args (if (listp arguments)
                                               arguments
                                               (make-instance 'unknown-arguments))
                                     :file (and file (ext:parse-native-namestring file))
                                     :line line :form nil))))

(setf (fdefinition 'restarts)
      (lambda (&optional condition)
        (mapcar (lambda (object)
                  (make-instance 'restart
                                 :name (restart-name object) :report (princ-to-string object)
                                 :restart (lambda (&rest arguments)
                                            (apply #'invoke-restart object arguments))
                                 :object object :interactive nil :test nil))
                (compute-restarts condition))))
