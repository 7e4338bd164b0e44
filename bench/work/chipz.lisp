;;;; Salza2 and Chipz: compressing text, and getting it back.

(asdf:load-systems "salza2" "chipz")

(defun run ()
  (let* ((vocabulary (coerce (words 2000) 'vector))
         (text (format nil "~{~a ~}" (mapcar (lambda (n) (aref vocabulary n)) (numbers 300000 2000))))
         (octets (map '(vector (unsigned-byte 8)) #'char-code text))
         (packed (salza2:compress-data octets 'salza2:gzip-compressor)))
    (list (length packed)
          (loop repeat 10 always (equalp octets (chipz:decompress nil 'chipz:gzip packed))))))
