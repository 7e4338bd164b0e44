;;;; The Lisp half of the benchmarks, the same on every Lisp. A measurement is a line of output:
;;;; RESULT NAME DIGEST REPETITIONS MILLISECONDS KILOBYTES.

(defvar *clock* #'get-internal-real-time)

(defun peak-kilobytes ()
  "The process's peak resident size, where Linux tells it, and otherwise 0."
  (with-open-file (status "/proc/self/status" :if-does-not-exist nil)
    (loop for line = (and status (read-line status nil))
          while line
          when (eql (search "VmHWM:" line) 0)
            do (return (parse-integer line :start 6 :junk-allowed t))
          finally (return 0))))

(defun milliseconds ()
  (/ (* 1000d0 (funcall *clock*)) internal-time-units-per-second))

(defun digest (result)
  "A number that depends on all of RESULT as it prints."
  (let ((sum 0)
        (text (write-to-string result :pretty nil :escape t :readably nil :circle nil)))
    (loop for char across text
          do (setf sum (mod (+ (* sum 131) (char-code char)) 1000000007)))
    sum))

(defun report-result (name digest repetitions milliseconds)
  (format t "~&RESULT ~(~a~) ~d ~d ~,1f ~d~%" name digest repetitions milliseconds (peak-kilobytes))
  (finish-output))

(defun measure-call (name function)
  (let* ((start (milliseconds))
         (result (funcall function))
         (elapsed (- (milliseconds) start)))
    (report-result name (digest result) 1 elapsed)))

(defun compile-into (source output)
  (compile-file source :output-file (compile-file-pathname output)))

(defun load-compiled (output)
  (load (compile-file-pathname output)))
