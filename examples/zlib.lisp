;;;; A binding to zlib. Lisp's octet vectors go to C as they are, without a copy.

(uffi:load-foreign-library "libz" :module "zlib")

(uffi:def-array-pointer octets :unsigned-byte)

(uffi:def-function ("compressBound" compress-bound) ((size :unsigned-long))
  :returning :unsigned-long :module "zlib")

(uffi:def-function ("compress" c-compress)
    ((target octets) (target-size :unsigned-long :in-out) (source octets) (size :unsigned-long))
  :returning :int :module "zlib")

(uffi:def-function ("uncompress" c-uncompress)
    ((target octets) (target-size :unsigned-long :in-out) (source octets) (size :unsigned-long))
  :returning :int :module "zlib")

(uffi:def-function "crc32" ((crc :unsigned-long) (source octets) (size :unsigned-int))
  :returning :unsigned-long :module "zlib")

(uffi:def-function ("zError" describe-status) ((status :int)) :returning :cstring :module "zlib")

(defun transform (function source room)
  "Return the octets, at most ROOM of them, that the zlib FUNCTION makes of SOURCE."
  (let ((target (make-array room :element-type '(unsigned-byte 8))))
    (multiple-value-bind (status size) (funcall function target room source (length source))
      (unless (zerop status)
        (error "zlib reports a ~a." (describe-status status)))
      (subseq target 0 size))))

(defun compress (octets)
  (transform #'c-compress octets (compress-bound (length octets))))

(defun uncompress (octets size)
  (transform #'c-uncompress octets size))

(let* ((text (format nil "~v@{~a~:*~}" 100 "The quick brown fox jumps over the lazy dog. "))
       (plain (uffi:string-to-octets text))
       (packed (compress plain)))
  (format t "~d octets became ~d, and came back ~:[changed~;whole~].~%"
          (length plain) (length packed) (equalp (uncompress packed (length plain)) plain))
  (format t "Their CRC-32 is ~8,'0x.~%" (crc32 0 plain (length plain)))
  (handler-case (uncompress (reverse packed) (length plain))
    (error (condition) (format t "Damaged data: ~a~%" condition))))
