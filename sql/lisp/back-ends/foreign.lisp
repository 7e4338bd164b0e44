;;;; CLSQL-UFFI, for back ends that call a C library.

(defpackage #:clsql-uffi
  (:use #:common-lisp)
  (:export #:find-and-load-foreign-library #:make-64-bit-integer #:split-64-bit-integer))

(in-package #:clsql-uffi)

(defun find-and-load-foreign-library (filenames &key module supporting-libraries (errorp t))
  "Loads the first of FILENAMES that will load, from *FOREIGN-LIBRARY-SEARCH-PATHS* or from the
system's folders, and returns true. If none will, that is an error unless ERRORP is false."
  (let ((names (if (listp filenames) filenames (list filenames)))
        (reason nil))
    (flet ((try (file)
             (handler-case (uffi:load-foreign-library
                            file :module module :supporting-libraries supporting-libraries)
               (error (condition)
                 (setf reason condition)
                 nil)))
           (candidates (name)
             (loop for type in (uffi:foreign-library-types)
                   for file = (make-pathname :type type :defaults name)
                   append (loop for folder in clsql:*foreign-library-search-paths*
                                for path = (probe-file (merge-pathnames file folder))
                                when path
                                  collect path)
                   collect (namestring file))))
      (or (some (lambda (name) (some #'try (candidates name))) names)
          (and errorp
               (error "None of the libraries ~{~a~^, ~} could be loaded.~@[ ~a~]" names reason))))))

(defun make-64-bit-integer (high32 low32)
  "The integer that has these two halves."
  (+ (ash high32 32) low32))

(defun split-64-bit-integer (integer)
  "The high and the low 32 bits of INTEGER."
  (values (ash integer -32) (ldb (byte 32 0) integer)))
