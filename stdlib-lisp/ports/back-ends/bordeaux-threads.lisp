;;;; For bordeaux-threads 0.8, which would start a thread to time each wait. From 0.9 on, the library
;;;; uses MP's own time-outs.

(in-package :bordeaux-threads)

(setf (fdefinition 'condition-wait)
      (lambda (condition-variable lock &key timeout)
        (mp:condition-variable-timedwait condition-variable lock timeout)))
