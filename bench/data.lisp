;;;; Data for the idioms and for the libraries to work on.

(defun numbers (count &optional (limit 1000))
  "COUNT scattered integers below LIMIT, the same on every Lisp."
  (loop repeat count
        for state = 12345 then (mod (* state 48271) 2147483647)
        collect (mod state limit)))

(defun words (count)
  (loop for number in (numbers count 60466176)
        collect (string-downcase (write-to-string number :base 36))))

(defun sentence (count)
  (coerce (format nil "~{~a~^ ~}" (words count)) '(simple-array character (*))))

(defun typed (type list)
  (make-array (length list) :element-type type :initial-contents list))

(defun tree (depth)
  (if (zerop depth) 'leaf (list (tree (1- depth)) depth (tree (1- depth)))))
