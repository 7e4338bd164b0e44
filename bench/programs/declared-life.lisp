;;;; Declared: the game of life on a torus of bits.

(declaim (optimize (speed 3) (safety 1)))

(deftype board () '(simple-array bit (128 128)))

(defun advance (old new)
  (declare (board old new))
  (dotimes (row 128 new)
    (dotimes (column 128)
      (let ((around (loop for down from -1 to 1
                          sum (loop for right from -1 to 1
                                    sum (aref old (mod (+ row down) 128) (mod (+ column right) 128))
                                      fixnum)
                            fixnum)))
        (setf (aref new row column) (case around (3 1) (4 (aref old row column)) (t 0)))))))

(defun run ()
  (let ((old (make-array '(128 128) :element-type 'bit))
        (new (make-array '(128 128) :element-type 'bit)))
    (dotimes (index 16384)
      (setf (row-major-aref old index) (logand (logcount (* index index)) 1)))
    (loop repeat 1000 do (advance old new) (rotatef old new))
    (loop for index below 16384 count (= (row-major-aref old index) 1))))
