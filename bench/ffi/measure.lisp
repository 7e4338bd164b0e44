;;;; Timing one workload.

(defun measure (name)
  "Print the checksum of the workload NAME, and the least processor microseconds of 50 runs."
  (loop repeat 50
        for start = (get-internal-run-time)
        for result = (funcall name)
        minimize (- (get-internal-run-time) start) into least
        finally (format t "~&RESULT ~d ~d~%"
                        result (round (* 1000000 least) internal-time-units-per-second))))
