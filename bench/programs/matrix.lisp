;;;; Floats with declarations: multiplying matrices.

(deftype matrix () '(simple-array double-float (* *)))

(defun multiply (left right)
  (declare (type matrix left right) (optimize (speed 3)))
  (let* ((size (array-dimension left 0))
         (product (make-array (list size size) :element-type 'double-float)))
    (dotimes (row size product)
      (dotimes (column size)
        (let ((sum 0d0))
          (declare (double-float sum))
          (dotimes (index size)
            (incf sum (* (aref left row index) (aref right index column))))
          (setf (aref product row column) sum))))))

(defun run ()
  (let ((matrix (make-array '(200 200) :element-type 'double-float)))
    (dotimes (row 200)
      (dotimes (column 200)
        (setf (aref matrix row column) (/ (+ row column 1) 400d0))))
    (loop repeat 25 sum (round (aref (multiply matrix matrix) 17 42)))))
