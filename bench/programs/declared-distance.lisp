;;;; Declared: the edit distance between strings.

(declaim (optimize (speed 3) (safety 0)))

(defun distance (left right)
  (declare (type (simple-array character (*)) left right))
  (let ((row (make-array (1+ (length right)) :element-type '(unsigned-byte 32))))
    (dotimes (column (length row))
      (setf (aref row column) column))
    (dotimes (line (length left) (aref row (length right)))
      (let ((diagonal (shiftf (aref row 0) (1+ line))))
        (dotimes (column (length right))
          (let ((cost (if (char= (schar left line) (schar right column)) 0 1)))
            (shiftf diagonal
                    (aref row (1+ column))
                    (min (+ diagonal cost) (1+ (aref row column)) (1+ (aref row (1+ column)))))))))))

(defun strand (seed)
  (declare (type (unsigned-byte 31) seed))
  (map-into (make-string 1000)
            (lambda () (schar "ACGT" (mod (setf seed (mod (* seed 48271) 2147483647)) 4)))))

(defun run ()
  (loop for seed from 1 to 100 collect (distance (strand seed) (strand (1+ seed)))))
