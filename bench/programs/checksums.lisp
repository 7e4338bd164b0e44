;;;; 32-bit hashing over octet vectors: FNV-1a, CRC-32 and a rotating mixer.

(defun fnv-1a (octets)
  (let ((hash 2166136261))
    (loop for octet across octets
          do (setf hash (ldb (byte 32 0) (* (logxor hash octet) 16777619))))
    hash))

(defparameter *crc-table*
  (let ((table (make-array 256 :element-type '(unsigned-byte 32))))
    (dotimes (index 256 table)
      (let ((crc index))
        (dotimes (bit 8)
          (setf crc (if (logbitp 0 crc) (logxor #xedb88320 (ash crc -1)) (ash crc -1))))
        (setf (aref table index) crc)))))

(defun crc-32 (octets)
  (let ((crc #xffffffff))
    (dotimes (index (length octets) (logxor crc #xffffffff))
      (setf crc (logxor (aref *crc-table* (logand (logxor crc (aref octets index)) #xff))
                        (ash crc -8))))))

(defun rotate (word count)
  (logand #xffffffff (logior (ash word count) (ash word (- count 32)))))

(defun mix (octets)
  (let ((state 1))
    (loop for octet across octets
          do (setf state (logand (+ (rotate state 25) (rotate (logxor state octet) 7)) #xffffffff)))
    state))

(defun run ()
  (let ((octets (make-array 100000 :element-type '(unsigned-byte 8))))
    (dotimes (index (length octets))
      (setf (aref octets index) (mod (* index index) 251)))
    (loop repeat 100 sum (logxor (fnv-1a octets) (crc-32 octets) (mix octets)))))
