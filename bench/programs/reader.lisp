;;;; Printing data, and reading it back.

(defun record (index)
  `(:id ,index :name ,(format nil "item ~d" index) :tags (red green ,(mod index 7))
    :weight ,(/ index 4.0) :parts #(1 2 3)))

(defun run ()
  (let ((*print-pretty* nil)
        (records (loop for index below 5000 collect (record index))))
    (loop repeat 15
          sum (with-input-from-string
                  (input (with-output-to-string (output)
                           (dolist (record records)
                             (print record output))))
                (loop for record = (read input nil)
                      while record
                      sum (getf record :id))))))
