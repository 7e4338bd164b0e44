;;;; FORMAT, to strings and to string streams.

(defun run ()
  (loop for index below 150000
        sum (+ (length (format nil "~a: ~5d item~:p at ~,2f (~s)~%"
                               'order index (/ index 8.0) "note"))
               (length (with-output-to-string (stream)
                         (format stream "~{~a~^, ~} ~:[no~;yes~] ~10a|~x"
                                 (list 1 :two "three") (evenp index) "name" index))))))
