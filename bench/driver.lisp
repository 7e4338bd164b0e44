;;;; Times one program of bench/programs/ on any Lisp.

(defun peak-kilobytes ()
  "The process's peak resident size, where Linux tells it, and otherwise 0."
  (with-open-file (status "/proc/self/status" :if-does-not-exist nil)
    (loop for line = (and status (read-line status nil))
          while line
          when (eql (search "VmHWM:" line) 0)
            do (return (parse-integer line :start 6 :junk-allowed t))
          finally (return 0))))

(defun measure (source output)
  "Compile and load SOURCE, call its RUN once, and print the result, milliseconds and kilobytes."
  (load (compile-file source :output-file (compile-file-pathname output)))
  (let* ((start (get-internal-real-time))
         (result (funcall 'run))
         (elapsed (/ (- (get-internal-real-time) start) internal-time-units-per-second)))
    (format t "~&RESULT ~d ~d ~d~%" result (round (* 1000 elapsed)) (peak-kilobytes))))
