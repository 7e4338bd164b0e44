;;;; Declared: 64-bit words, in a generator of random numbers and a table with open addressing.

(declaim (optimize (speed 3) (safety 0)))

(deftype u64 () '(unsigned-byte 64))

(declaim (inline scramble))
(defun scramble (bits)
  (declare (u64 bits))
  (let* ((a (ldb (byte 64 0) (* (logxor bits (ash bits -30)) #xbf58476d1ce4e5b9)))
         (b (ldb (byte 64 0) (* (logxor a (ash a -27)) #x94d049bb133111eb))))
    (logxor b (ash b -31))))

(defun run ()
  (let ((table (make-array 65536 :element-type 'u64 :initial-element 0))
        (probes 0))
    (declare (fixnum probes))
    (dotimes (round 400 probes)
      (fill table 0)
      (loop for number of-type fixnum from (1+ (* round 40000)) repeat 40000
            do (let ((key (scramble number)))
                 (loop for slot = (logand key 65535) then (logand (1+ slot) 65535)
                       do (incf probes (logcount (logand (aref table slot) 3)))
                       until (zerop (aref table slot))
                       finally (setf (aref table slot) key)))))))
