;;;; Makes and frees foreign strings by the million, printing the resident size after each.

(defun resident-kilobytes ()
  (with-open-file (status "/proc/self/status")
    (loop for line = (read-line status)
          when (eql (search "VmRSS:" line) 0)
            return (parse-integer line :start 6 :junk-allowed t))))

(defun churn-strings (millions)
  (let ((text (make-string 200 :initial-element #\é)))
    (dotimes (million millions)
      (dotimes (i 1000000)
        (uffi:with-foreign-string (foreign text)
          (assert (= (length (uffi:convert-from-foreign-string foreign)) 200))))
      (format t "RESIDENT ~d~%" (resident-kilobytes)))))
