;;; Bindings that stand on CFFI, as Debian ships them. Run in an empty folder.
(let ((*standard-output* (make-broadcast-stream)))
  (asdf:load-systems "sqlite" "osicat" "cl-fftw3"))

(show "pointers-are-shared"
      (cffi:with-foreign-object (cell :int 2)
        (setf (uffi:deref-array cell :int 1) 7)
        (uffi:with-foreign-string (text "née")
          (list (cffi:mem-aref cell :int 1) (cffi:foreign-string-to-lisp text)))))
(show "large-arrays"
      (loop for pointer in (list (cffi:foreign-alloc :double :count 1000000)
                                 (cffi:foreign-funcall "malloc" :size 8000000 :pointer))
            do (dotimes (i 1000000)
                 (setf (cffi:mem-aref pointer :double i) (float i 1d0)))
            collect (cffi:mem-aref (cffi:inc-pointer pointer 7999992) :double -1)
            collect (loop for i below 1000000 sum (cffi:mem-aref pointer :double i))
            do (cffi:foreign-free pointer)))
(show "mistakes"
      (let ((pointer (cffi:foreign-alloc :int)))
        (flet ((fails (function) (not (ignore-errors (funcall function) t))))
          (list (fails (lambda () (cffi:mem-aref pointer :int 1)))
                (fails (lambda () (setf (cffi:mem-ref pointer :uint8) 256)))
                (fails (lambda () (cffi:mem-ref (cffi:null-pointer) :int)))
                (fails (lambda () (cffi:foreign-free pointer)))
                (fails (lambda () (cffi:mem-ref pointer :int)))
                (fails (lambda () (cffi:foreign-funcall "no_such_function")))))))
(show "node-does-not-answer-for-a-library" (cffi:foreign-symbol-pointer "BrotliEncoderVersion"))
(show "sqlite"
      (sqlite:with-open-database (db ":memory:")
        (sqlite:execute-non-query db "create table t (a, b, c, d)")
        (sqlite:with-transaction db
          (sqlite:execute-non-query db "insert into t values (?, ?, ?, ?)"
                                    (expt 2 62) 1.5d0 "жук" #(1 2 255)))
        (list (sqlite:execute-to-list db "select * from t")
              (handler-case (sqlite:execute-single db "select e from t")
                (sqlite:sqlite-error (condition) (sqlite:sqlite-error-code condition))))))
(show "osicat"
      (progn
        (with-open-file (out "target" :direction :output)
          (write-string "four" out))
        (osicat:make-link "link" :target "target")
        (list (osicat:file-kind "link")
              (with-open-file (in "link") (nix:stat-size (nix:fstat in)))
              (handler-case (nix:rmdir "absent") (nix:enoent () :absent))
              (osicat:with-temporary-file (stream :pathspec (merge-pathnames "temporary-"))
                (print 'kept stream)
                (file-position stream 0)
                (read stream))
              (progn (setf (osicat:environment-variable "FROM_C") "1") (ext:getenv "FROM_C")))))
(show "fftw" (map 'list #'round (map 'list #'realpart (fftw3:fftw-r2c-1d #(8 0 0 0)))))
