;;;; Yason: encoding and parsing JSON.

(asdf:load-system "yason")

(defun run ()
  (let ((records (loop for word in (words 4000)
                       for n in (numbers 4000 1000000)
                       collect (alexandria:plist-hash-table
                                (list "id" n "name" word "price" (/ n 4d0) "tags" (list word "a\"b" t))
                                :test 'equal))))
    (loop repeat 10
          sum (loop for record in (yason:parse (with-output-to-string (out) (yason:encode records out)))
                    sum (+ (gethash "id" record) (length (gethash "name" record)))))))
