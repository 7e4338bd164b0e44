;;;; EQUAL tables, with strings and with lists as keys.

(defun count-words (words)
  (let ((counts (make-hash-table :test #'equal)))
    (dolist (word words (hash-table-count counts))
      (incf (gethash word counts 0)))))

(defun count-paths (row column cache)
  (if (or (zerop row) (zerop column))
      1
      (let ((key (list row column)))
        (or (gethash key cache)
            (setf (gethash key cache)
                  (mod (+ (count-paths (1- row) column cache) (count-paths row (1- column) cache))
                       1000003))))))

(defun run ()
  (let ((words (loop for index below 100000
                     collect (concatenate 'string "word-"
                                          (princ-to-string (mod (* index index) 10007))))))
    (+ (loop repeat 30 sum (count-words words))
       (loop repeat 10 sum (count-paths 300 300 (make-hash-table :test #'equal))))))
